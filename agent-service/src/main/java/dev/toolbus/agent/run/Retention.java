package dev.toolbus.agent.run;

import dev.toolbus.agent.run.journal.Eraser;
import dev.toolbus.agent.run.journal.RunThread;
import io.quarkus.logging.Log;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Future;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Deletes the conversations that have been quiet for longer than {@code toolbus.runs.retention}, if that is set. */
@Singleton
class Retention {
    private static final int BATCH = 500;
    private static final long LONGEST_PAUSE_MS = 60_000;
    private static final long SHORTEST_PAUSE_MS = 500;

    private final RunThread thread;
    private final Eraser eraser;

    Retention(RunThread thread, Eraser eraser) {
        this.thread = thread;
        this.eraser = eraser;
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
        return eraser.quietSince(cutoff, BATCH)
                .compose(old -> eraser.erase(old)
                        .compose(deleted -> old.size() == BATCH ? expire(cutoff) : Future.succeededFuture()));
    }
}
