package dev.toolbus.agent.engine.results;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Outcome;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Event;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;

/**
 * Stores a result, in its run or else among the kept results. So no result is lost with a run that cannot be read,
 * and none waits behind another team's that has no room.
 */
@Singleton
public class ResultDelivery {
    private static final long RETRY_MS = 250;

    private final Scheduler scheduler;
    private final Engine engine;
    private final LargeOutputs large;
    private final KeptResults kept;

    public ResultDelivery(Scheduler scheduler, Engine engine, LargeOutputs large, KeptResults kept) {
        this.scheduler = scheduler;
        this.engine = engine;
        this.large = large;
        this.kept = kept;
    }

    /** Waits out an outage. Empty if the result was kept for later. */
    public Future<Optional<Verdict>> take(UUID runId, ToolReply reply) {
        return scheduler.waitOutOutage(RETRY_MS, () -> deliverOrKeep(runId, reply));
    }

    private Future<Optional<Verdict>> deliverOrKeep(UUID runId, ToolReply reply) {
        return Scheduler.attempt(() -> deliver(runId, reply))
                .map(Optional::of)
                .recover(failure -> UnreadableRun.orNoRoom(failure)
                        ? kept.keep(runId, reply).map(Optional.empty())
                        : Future.failedFuture(failure));
    }

    /**
     * Delivers the run's kept results, one at a time. Each is deleted only once the run has stored it or ruled it out.
     */
    public Future<Void> deliverKept(UUID runId) {
        return scheduler.loop(() -> kept.next(runId)
                .compose(next -> next.isEmpty()
                        ? Future.succeededFuture(false)
                        : deliver(runId, next.get())
                                .compose(verdict -> kept.delete(runId, next.get()))
                                .map(true)));
    }

    private Future<Verdict> deliver(UUID runId, ToolReply reply) {
        if (reply instanceof ToolReply.LargeOutput output) {
            return large.deliver(runId, output);
        }
        engine.find(runId).ifPresent(RunActor::requireRoom);
        return engine.deliver(runId, event(reply)).map(Outcome::verdict);
    }

    private static Event event(ToolReply reply) {
        if (reply instanceof ToolReply.Failure failure) {
            return new Event.ToolFailed(failure.callId(), failure.message(), failure.retryable());
        }
        return new Event.ToolAnswered(reply.callId(), ((ToolReply.Output) reply).output());
    }
}
