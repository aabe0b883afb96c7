package dev.toolbus.agent.runs;

import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.store.journal.Eraser;
import dev.toolbus.agent.store.journal.PlanStore;
import dev.toolbus.agent.threads.EngineThread;
import io.quarkus.logging.Log;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Future;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/**
 * If {@code toolbus.runs.retention} is set, deletes the conversations that have been quiet for longer, and their plans.
 */
@Singleton
class Retention {
    private static final int BATCH = 500;
    private static final long LONGEST_PAUSE_MS = 60_000;
    private static final long SHORTEST_PAUSE_MS = 500;

    private final EngineThread thread;
    private final Eraser eraser;
    private final PlanStore plans;

    Retention(EngineThread thread, Eraser eraser, PlanStore plans) {
        this.thread = thread;
        this.eraser = eraser;
        this.plans = plans;
    }

    void start(@Observes StartupEvent startup, RunConfig config) {
        config.retention().map(Duration::toMillis).ifPresent(keep -> {
            long pause = Math.max(SHORTEST_PAUSE_MS, Math.min(keep / 4, LONGEST_PAUSE_MS));
            thread.repeat(
                    pause,
                    () -> expire(System.currentTimeMillis() - keep)
                            .onFailure(failure ->
                                    Log.warnf("Old conversations were not deleted: %s", failure.getMessage())));
        });
    }

    private Future<Void> expire(long cutoff) {
        return thread.loop(() -> eraser.quietSince(cutoff, BATCH)
                        .compose(old -> eraser.erase(old).map(old.size() == BATCH)))
                .compose(erased -> plans.eraseUnused());
    }
}
