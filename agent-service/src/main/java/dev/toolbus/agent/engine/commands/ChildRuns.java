package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Outcome;
import dev.toolbus.agent.engine.Registered;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.loop.Budgets;
import dev.toolbus.agent.loop.Children;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private final RunIndex index;
    /** By parent, until its latest child is stored or refused. */
    private final Map<UUID, Future<Void>> starting = new HashMap<>();

    public ChildRuns(Registered registered, Journal journal, RunIndex index) {
        this.registered = registered;
        this.journal = journal;
        this.index = index;
    }

    public static UUID idOf(RunState parent, Call call) {
        return RunIds.child(parent.start().id(), call.id(), Objects.requireNonNull(call.sentAt()));
    }

    /** Looks at the parent again afterwards: a cancel on another replica may have found no child yet. */
    Future<?> start(Call call, Target.Agent agent, @Nullable String traceParent, RunState parent, Inbox inbox) {
        UUID parentId = parent.start().id();
        UUID id = idOf(parent, call);
        Future<Void> created = Scheduler.attempt(() -> create(call, agent, traceParent, parent, inbox))
                // Sent again after a recovery, the call has its child already, whatever would refuse a new one.
                .recover(failure -> Refusal.isOutage(failure)
                        ? Future.failedFuture(failure)
                        : index.exists(id)
                                .compose(exists -> exists ? Future.succeededFuture() : Future.failedFuture(failure)));
        Future<Void> all = started(parentId).compose(earlier -> created.otherwiseEmpty());
        starting.put(parentId, all);
        all.onComplete(done -> starting.remove(parentId, all));
        return created.compose(stored -> index.isOpen(parentId))
                .compose(open -> open ? Future.succeededFuture() : inbox.cancel(id));
    }

    /** Completes once the database has the children that this replica is starting for that parent. */
    Future<Void> started(UUID parentId) {
        return starting.getOrDefault(parentId, Future.succeededFuture());
    }

    private Future<Void> create(
            Call call, Target.Agent agent, @Nullable String traceParent, RunState parent, Inbox inbox) {
        RunStart above = parent.start();
        int depth = above.parent() == null ? 1 : above.parent().depth() + 1;
        if (depth > MAX_DEPTH) {
            throw Refusal.conflict("Agents may call agents only %d deep. Answer without it.".formatted(MAX_DEPTH));
        }
        registered.requireQuota(above.team());
        RunStart.Parent link = new RunStart.Parent(
                above.id(),
                call.id(),
                depth,
                Budgets.tokensLeft(parent),
                Budgets.deadline(parent),
                above.rootId(),
                Budgets.sharedBelow(parent));
        return registered
                .planOfChild(above.team(), agent)
                .compose(plan -> journal.store(plan)
                        .map(planId -> new RunStart(
                                idOf(parent, call),
                                RunIds.conversationOfChild(idOf(parent, call)),
                                1,
                                above.team(),
                                planId,
                                List.of(new Message.User(
                                        call.arguments().path("input").asText())),
                                above.user(),
                                Json.object(),
                                plan.toolChoice(),
                                traceParent,
                                link,
                                null,
                                null))
                        .compose(start -> inbox.create(plan, start)));
    }

    Future<Void> cancel(String callId, RunState parent, Inbox inbox) {
        return inbox.cancel(idOf(parent, parent.call(callId).orElseThrow()));
    }

    Future<Outcome> report(RunState child, Inbox inbox) {
        RunStart.Parent parent = Objects.requireNonNull(child.start().parent());
        return inbox.deliverTo(parent.runId(), Children.report(child, parent));
    }
}
