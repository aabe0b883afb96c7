package dev.toolbus.agent.run.engine;

import dev.toolbus.agent.run.RunConfig;
import dev.toolbus.agent.run.journal.RunThread;
import io.vertx.core.Future;
import jakarta.inject.Singleton;

/**
 * Whether this replica may wake more stored runs. Far more can wait than fit in memory, and they may all be woken at
 * once, as when a tool comes back. Idle runs do not count, because it may be a result that they are waiting for.
 */
@Singleton
class Capacity {
    private static final long RECHECK_MS = 50;

    private final ActiveRuns runs;
    private final RunThread thread;
    private final int limit;

    Capacity(ActiveRuns runs, RunThread thread, RunConfig config) {
        this.runs = runs;
        this.thread = thread;
        this.limit = config.maxInMemory();
    }

    boolean hasRoom() {
        return runs.size() < limit
                || runs.all().stream().filter(run -> !run.isIdle()).count() < limit;
    }

    Future<Void> awaitRoom() {
        return thread.loop(() -> hasRoom()
                ? Future.succeededFuture(false)
                : thread.pause(RECHECK_MS).map(true));
    }
}
