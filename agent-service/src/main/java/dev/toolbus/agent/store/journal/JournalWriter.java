package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;

/** Group commit: whatever gathers while one statement is under way goes into the next, for one fsync. */
@Singleton
public class JournalWriter {
    /** Carries the lease and the ids of the runs that a replica has just written, separated by spaces. */
    public static final String CHANGES = "toolbus_run_changes";

    /** So many ids fit in one notification. */
    private static final int MAX_ROWS = 200;

    private static final int MAX_CHARS = 4_000_000;

    private record Pending(int lease, Batch.Row row, Promise<Boolean> written) {}

    private final Database database;

    private final EngineThread thread;
    private final Queue<Pending> waiting = new ArrayDeque<>();
    private boolean writing;

    JournalWriter(Database database, EngineThread thread) {
        this.database = database;

        this.thread = thread;
    }

    Future<Boolean> append(int lease, Append append) {
        String entries = Json.storable(append.entries().toArray(Entry[]::new));
        Pending pending = new Pending(lease, new Batch.Row(append, entries), Promise.promise());
        waiting.add(pending);
        if (!writing) {
            writing = true;
            thread.later(this::writeBatch);
        }
        return pending.written().future();
    }

    private void writeBatch() {
        List<Pending> batch = nextBatch();
        int under = batch.get(0).lease();
        Batch statement = new Batch(batch.stream().map(Pending::row).toList());
        Scheduler.attempt(() -> database.inOrder(statement.sql(), statement.values(under)))
                .onComplete(result -> {
                    boolean fenced = result.succeeded()
                            && !result.result().iterator().next().getBoolean(1);
                    if (result.failed() || fenced) {

                        Throwable cause = fenced
                                ? Refusal.unavailable(
                                        "This replica is renewing its lease in PostgreSQL. Try again shortly.")
                                : result.cause();
                        batch.forEach(pending -> pending.written().fail(cause));
                    } else {
                        UUID[] ids = result.result().iterator().next().getArrayOfUUIDs(0);
                        Set<UUID> written = ids == null ? Set.of() : Set.of(ids);
                        batch.forEach(pending -> pending.written()
                                .complete(written.contains(pending.row().runId())));
                    }
                    writing = !waiting.isEmpty();
                    if (writing) {
                        thread.later(this::writeBatch);
                    }
                });
    }

    /** A run once only, and all under one lease. */
    private List<Pending> nextBatch() {
        List<Pending> batch = new ArrayList<>();
        Set<UUID> runs = new HashSet<>();
        int chars = 0;
        while (!waiting.isEmpty()
                && batch.size() < MAX_ROWS
                && chars < MAX_CHARS
                && (batch.isEmpty() || batch.get(0).lease() == waiting.element().lease())
                && runs.add(waiting.element().row().runId())) {
            chars += waiting.element().row().entries().length();
            batch.add(waiting.remove());
        }
        return batch;
    }
}
