package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Outcome;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.loop.Budgets;
import dev.toolbus.agent.loop.Children;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The messages between a run and the runs that answer its calls of other agents. */
@Singleton
public class ChildRuns {
    /** Saving an agent checks depth too, but two saves at the same moment could still close a circle. */
    private static final int MAX_DEPTH = 10;

    private final Registered registered;
    private final Journal journal;

    public ChildRuns(Registered registered, Journal journal) {
        this.registered = registered;
        this.journal = journal;
    }

    public static UUID idOf(RunState parent, Call call) {
        return RunIds.child(parent.start().id(), call.id(), Objects.requireNonNull(call.sentAt()));
    }

    /** Looks at the parent again afterwards: a cancel on another replica may have found no child yet. */
    Future<?> start(Call call, Target.Agent agent, @Nullable String traceParent, RunState parent, Inbox inbox) {
        RunStart above = parent.start();
        int depth = above.parent() == null ? 1 : above.parent().depth() + 1;
        if (depth > MAX_DEPTH) {
            throw Refusal.conflict("Agents may call agents only %d deep. Answer without it.".formatted(MAX_DEPTH));
        }
        Plan plan = registered.planOfChild(above.team(), agent);
        return journal.store(plan)
                .map(planId -> new RunStart(
                        idOf(parent, call),
                        RunIds.next(),
                        1,
                        above.team(),
                        planId,
                        List.of(new Message.User(call.arguments().path("input").asText())),
                        above.user(),
                        Json.object(),
                        plan.toolChoice(),
                        traceParent,
                        new RunStart.Parent(
                                above.id(), call.id(), depth, Budgets.tokensLeft(parent), Budgets.deadline(parent)),
                        null))
                .compose(start -> inbox.create(plan, start))
                .compose(created -> journal.read(above.id(), null))
                .compose(latest -> latest.isPresent() && !latest.get().state().hasEnded()
                        ? Future.succeededFuture()
                        : cancel(call.id(), parent, inbox));
    }

    Future<Outcome> cancel(String callId, RunState parent, Inbox inbox) {
        return inbox.deliverTo(idOf(parent, parent.call(callId).orElseThrow()), new Event.Cancelled());
    }

    Future<Outcome> report(RunState child, Inbox inbox) {
        RunStart.Parent parent = Objects.requireNonNull(child.start().parent());
        return inbox.deliverTo(parent.runId(), Children.report(child, parent));
    }
}
