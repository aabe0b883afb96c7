package dev.toolbus.agent.engine;

import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.journal.Plan;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where runs are stored. An outage fails a method with {@link Refusal.Kind#UNAVAILABLE}, which callers may wait out.
 */
public interface Journal {
    /**
     * False if a rival came first: it wrote this version, or took the new run's id, turn or idempotency key. False too
     * if a live replica could not read the row's format. Fails as an outage if the lease has expired. After an outage,
     * the row may or may not have been stored; after any other failure it has not.
     */
    Future<Boolean> append(int lease, Append append);

    /**
     * Reads only what has been written since {@code known}. Empty if there is no such run. It requires {@code memory}
     * for what it is about to read, and fails if that refuses, or with {@link UnreadableRun}.
     */
    Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known, RunMemory.Allotment memory);

    /**
     * Some of the turns before that one, newest first and with none left out between. Their results are cut as in a
     * prompt.
     */
    Future<List<Turn>> turnsBefore(UUID conversationId, int turn);

    /**
     * Ends a run as cancelled, unless it has ended, without reading it. The run is left as an orphan, so that whoever
     * sweeps it tells its parent, its children and the next turn.
     */
    Future<Void> cancelUnread(UUID runId, long now);

    /** The plan is stored by the time its id is given. */
    Future<String> store(Plan plan);
}
