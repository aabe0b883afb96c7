package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.UUID;

/**
 * One run at a time in a conversation. A queued run writes itself into the journal of the run ahead, which wakes it
 * when it ends. So no wake-up can be lost, and a run with none behind it ends without looking for one.
 */
@Singleton
public class Turns {
    private final RunIndex index;

    public Turns(RunIndex index) {
        this.index = index;
    }

    Future<Void> await(UUID runId, Inbox inbox) {
        return index.openRunBefore(runId).compose(ahead -> {
            if (ahead.isEmpty()) {
                return inbox.deliverTo(runId, new Event.TurnCame()).mapEmpty();
            }
            return inbox.deliverTo(ahead.get(), new Event.Followed(runId))
                    .map(outcome -> outcome.verdict().stands())
                    .recover(failure ->
                            Refusal.isGone(failure) ? Future.succeededFuture(false) : Future.failedFuture(failure))
                    .compose(queued -> queued ? Future.succeededFuture() : await(runId, inbox));
        });
    }
}
