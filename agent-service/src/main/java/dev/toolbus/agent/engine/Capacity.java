package dev.toolbus.agent.engine;

import io.vertx.core.Future;
import jakarta.inject.Singleton;

/**
 * Whether this replica may wake more stored runs. Far more can wait than fit in memory, and they may all be woken at
 * once, as when a tool comes back. Idle runs do not count, because it may be a result that they are waiting for.
 */
@Singleton
public class Capacity {
    private static final long RECHECK_MS = 50;

    private final Engine runs;
    private final Scheduler scheduler;
    private final int limit;

    public Capacity(Engine runs, Scheduler scheduler, RunConfig config) {
        this.runs = runs;
        this.scheduler = scheduler;
        this.limit = config.maxInMemory();
    }

    public boolean hasRoom() {
        return runs.size() < limit
                || runs.all().stream().filter(run -> !run.isIdle()).count() < limit;
    }

    public Future<Void> awaitRoom() {
        return scheduler.loop(() -> hasRoom()
                ? Future.succeededFuture(false)
                : scheduler.pause(RECHECK_MS).map(true));
    }
}
