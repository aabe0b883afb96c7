package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.memory.Heap;
import dev.toolbus.agent.loop.journal.JournalFormat;
import io.quarkus.runtime.configuration.MemorySize;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The setting of one history. Times and sizes are scaled down, so that a history is short.
 *
 * @param faultRate 0 in a calm history, which is where delays are judged
 * @param crowded the heaps are small, and a greedy team fills them
 * @param activeRuns the limit of the busy team
 */
record Scenario(
        int replicas,
        double faultRate,
        boolean crowded,
        OptionalInt activeRuns,
        @Override int maxInMemory,
        @Override OptionalInt journalFormat)
        implements RunConfig {
    /** Runs start and faults happen for this long. */
    static final int BUSY_MS = 4000;

    static final int LEASE_MS = 1000;
    static final int MAX_RUN_BYTES = 40_000;

    static Scenario draw(World world) {
        boolean calm = world.chance(0.2);
        boolean crowded = world.chance(0.15);
        return new Scenario(
                world.between(crowded ? 1 : 2, crowded ? 2 : 3),
                calm ? 0 : world.pick(List.of(0.002, 0.01, 0.03)),
                crowded,
                !crowded && world.chance(0.25) ? OptionalInt.of(world.between(1, 3)) : OptionalInt.empty(),
                !calm && world.chance(0.1) ? 4 : 1000,
                world.chance(0.1) ? OptionalInt.of(JournalFormat.FIRST) : OptionalInt.empty());
    }

    boolean isCalm() {
        return faultRate == 0;
    }

    /** The top run's own place, and the room that each replica may grant before it sees the others' children. */
    long mostAtOnceInATree() {
        return 1 + (long) maxOpenChildren() * replicas;
    }

    Heap heap() {
        return new Heap(crowded ? 600_000 : 1L << 30);
    }

    @Override
    public int maxActive() {
        return 1000;
    }

    @Override
    public MemorySize maxBytes() {
        return new MemorySize(BigInteger.valueOf(MAX_RUN_BYTES));
    }

    @Override
    public MemorySize maxStoredBytes() {
        return new MemorySize(BigInteger.valueOf(MAX_RUN_BYTES));
    }

    @Override
    public int maxOpenChildren() {
        return 2;
    }

    @Override
    public int maxRecoveries() {
        return 4;
    }

    @Override
    public int maxResultChars() {
        return 200;
    }

    @Override
    public Duration lease() {
        return Duration.ofMillis(LEASE_MS);
    }

    @Override
    public Duration drain() {
        return Duration.ofMillis(500);
    }

    @Override
    public Optional<Duration> retention() {
        return Optional.empty();
    }
}
