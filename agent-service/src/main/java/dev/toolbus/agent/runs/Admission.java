package dev.toolbus.agent.runs;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.engine.room.OpenRunLimits;
import dev.toolbus.agent.usage.Quotas;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;

/** The limits on new runs: the team's tokens, this replica's memory, and the team's and the platform's active runs. */
@Singleton
class Admission {
    private final Quotas quotas;
    private final Engine runs;
    private final RunMemory memory;
    private final OpenRunLimits limits;
    private final int maxInMemory;
    private final long maxBytes;

    Admission(Quotas quotas, Engine runs, RunMemory memory, OpenRunLimits limits, RunConfig config) {
        this.quotas = quotas;
        this.runs = runs;
        this.memory = memory;
        this.limits = limits;
        this.maxInMemory = config.maxInMemory();
        this.maxBytes = config.limits().maxBytes();
    }

    /** The run counts against the limits from now, although {@code store} has yet to make it visible. */
    <T> Future<T> admit(NewRun run, UUID id, Supplier<Future<T>> store) {
        String team = run.team();
        long bytes = run.bytes();
        if (bytes > maxBytes) {
            throw Refusal.of(
                    Refusal.Kind.TOO_LARGE,
                    "The request would take %d bytes of memory, and a run may take %d (toolbus.runs.max-bytes). Send less."
                            .formatted(bytes, maxBytes));
        }
        if (run.directCall() == null) {
            quotas.admitRun(team);
        }
        if (runs.size() >= maxInMemory) {
            throw OpenRunLimits.full(
                    "This replica is working on %d runs (toolbus.runs.max-in-memory).".formatted(maxInMemory));
        }
        if (!memory.admits(team, bytes)) {
            throw RunMemory.noRoom(team);
        }
        RunMemory.Allotment arriving = memory.allot();
        arriving.set(team, bytes);
        return limits.admit(team, List.of(id), room -> store.get()).andThen(stored -> arriving.release());
    }
}
