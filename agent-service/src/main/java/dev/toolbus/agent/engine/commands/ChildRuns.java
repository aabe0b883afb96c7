package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.agents.Plans;
import dev.toolbus.agent.engine.Engine;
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
import dev.toolbus.agent.store.journal.JournalReader;
import dev.toolbus.agent.store.journal.PlanStore;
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

    private final Engine runs;
    private final Plans plans;
    private final PlanStore planStore;
    private final JournalReader reader;

    ChildRuns(Engine runs, Plans plans, PlanStore planStore, JournalReader reader) {
        this.runs = runs;
        this.plans = plans;
        this.planStore = planStore;
        this.reader = reader;
    }

    public static UUID idOf(RunState parent, Call call) {
        return RunIds.child(parent.start().id(), call.id(), Objects.requireNonNull(call.sentAt()));
    }

    /** Looks at the parent again afterwards: a cancel on another replica may have found no child yet. */
    Future<?> start(RunState parent, Call call, Target.Agent agent, @Nullable String traceParent) {
        RunStart above = parent.start();
        int depth = above.parent() == null ? 1 : above.parent().depth() + 1;
        if (depth > MAX_DEPTH) {
            throw Refusal.conflict("Agents may call agents only %d deep. Answer without it.".formatted(MAX_DEPTH));
        }
        Plan plan = plans.ofChild(above.team(), agent);
        return planStore
                .idOf(plan)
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
                .compose(start -> runs.create(plan, start, null, null))
                .compose(created -> reader.read(above.id(), null))
                .compose(latest -> latest.isPresent() && !latest.get().state().hasEnded()
                        ? Future.succeededFuture()
                        : cancel(parent, call.id()));
    }

    Future<Outcome> cancel(RunState parent, String callId) {
        return runs.deliver(idOf(parent, parent.call(callId).orElseThrow()), new Event.Cancelled());
    }

    Future<Outcome> report(RunState child) {
        RunStart.Parent parent = Objects.requireNonNull(child.start().parent());
        return runs.deliver(parent.runId(), Children.report(child, parent));
    }
}
