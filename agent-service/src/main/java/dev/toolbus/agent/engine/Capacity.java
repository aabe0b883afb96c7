package dev.toolbus.agent.engine;

import jakarta.inject.Singleton;

/**
 * Whether this replica may wake more stored runs. Far more can wait than fit in memory, and they may all be woken at
 * once, as when a tool comes back. Idle runs do not count, because it may be a result that they are waiting for.
 */
@Singleton
public class Capacity {

    private final Engine runs;

    private final int limit;

    public Capacity(Engine runs, RunConfig config) {
        this.runs = runs;

        this.limit = config.maxInMemory();
    }

    public boolean hasRoom() {
        return runs.size() < limit
                || runs.all().stream().filter(run -> !run.isIdle()).count() < limit;
    }
}
