package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.store.journal.RunIndex;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.UUID;

/**
 * One run at a time in a conversation. A queued run writes itself into the journal of the run ahead, which wakes it
 * when it ends. So no wake-up can be lost, and a run that nobody follows ends without looking for one.
 */
@Singleton
class Turns {
    private final Engine runs;
    private final RunIndex index;

    Turns(Engine runs, RunIndex index) {
        this.runs = runs;
        this.index = index;
    }

    Future<Void> await(UUID runId) {
        return index.openRunBefore(runId).compose(ahead -> {
            if (ahead.isEmpty()) {
                return runs.deliver(runId, new Event.TurnCame()).mapEmpty();
            }
            return runs.deliver(ahead.get(), new Event.Followed(runId))
                    .compose(outcome -> outcome.verdict().stands() ? Future.succeededFuture() : await(runId));
        });
    }
}
