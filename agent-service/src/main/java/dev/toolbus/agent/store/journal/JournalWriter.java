package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** Group commit: whatever gathers while one statement is under way goes into the next, for one fsync. */
@Singleton
public class JournalWriter {
    /** Carries the lease and the ids of the runs that a replica has just written, separated by spaces. */
    public static final String CHANGES = "toolbus_run_changes";

    /** So many ids fit in one notification. */
    private static final int MAX_ROWS = 200;

    private static final int MAX_CHARS = 1_000_000;

    /** No lease has the id 0, so the run is an orphan. */
    private static final String CANCEL_UNREAD = """
            with ended as (
                update orchestrator.runs
                set version = version + 1, status = 'cancelled', ended_at = to_timestamp($2), wake_at = null,
                    pending_calls = 0, holders = holders || 0, swept_until = null
                where id = $1 and ended_at is null returning id, ended_at, version
            ), written as (
                insert into orchestrator.journal (run_id, at, version, entries) select *, $3 from ended
            )
            select pg_notify('%s', '-1 ' || id) from ended""".formatted(CHANGES);

    /** {@code alone} is for the rows of a statement that PostgreSQL refused, so that only the one at fault fails. */
    private record Pending(int lease, Batch.Row row, boolean alone, Promise<Boolean> written) {}

    private final Database database;
    private final Scheduler scheduler;
    private final Deque<Pending> waiting = new ArrayDeque<>();
    private boolean writing;

    JournalWriter(Database database, Scheduler scheduler) {
        this.database = database;
        this.scheduler = scheduler;
    }

    Future<Boolean> append(int lease, Append append) {
        boolean heavy =
                append.state().totals().bytes() > Weight.HEAVY && Weight.ofEntries(append.entries()) > Weight.HEAVY;
        return scheduler
                .offloadIf(heavy, () -> JournalFormat.write(append.entries()))
                .compose(entries -> {
                    Pending pending = new Pending(lease, new Batch.Row(append, entries), false, Promise.promise());
                    waiting.add(pending);
                    if (!writing) {
                        writing = true;
                        scheduler.later(this::writeBatch);
                    }
                    return pending.written().future();
                });
    }

    Future<Void> cancelUnread(UUID runId, long now) {
        String entries = JournalFormat.write(List.of(new Entry.Ended(Ending.cancelled(), null)));
        return database.query(CANCEL_UNREAD, Tuple.of(runId, SqlTime.seconds(now), entries))
                .mapEmpty();
    }

    private void writeBatch() {
        List<Pending> batch = nextBatch();
        Batch statement = new Batch(batch.stream().map(Pending::row).toList());
        Scheduler.attempt(() -> database.inOrder(
                        statement.sql(), statement.values(batch.get(0).lease())))
                .map(JournalWriter::writtenRuns)
                .onComplete(result -> {
                    if (result.succeeded()) {
                        batch.forEach(pending -> pending.written()
                                .complete(result.result().contains(pending.row().runId())));
                    } else if (batch.size() > 1 && !Refusal.isOutage(result.cause())) {
                        batch.forEach(pending ->
                                waiting.addFirst(new Pending(pending.lease(), pending.row(), true, pending.written())));
                    } else {
                        batch.forEach(pending -> pending.written().fail(result.cause()));
                    }
                    writing = !waiting.isEmpty();
                    if (writing) {
                        scheduler.later(this::writeBatch);
                    }
                });
    }

    private static Set<UUID> writtenRuns(RowSet<Row> answer) {
        Row row = answer.iterator().next();
        if (!row.getBoolean(1)) {
            throw Refusal.unavailable("This replica is renewing its lease in PostgreSQL. Try again shortly.");
        }
        UUID[] ids = row.getArrayOfUUIDs(0);
        return ids == null ? Set.of() : Set.of(ids);
    }

    /** A run once only, and all under one lease. */
    private List<Pending> nextBatch() {
        Pending first = waiting.element();
        if (first.alone()) {
            return List.of(waiting.remove());
        }
        List<Pending> batch = new ArrayList<>();
        Set<UUID> runs = new HashSet<>();
        int chars = 0;
        while (!waiting.isEmpty()
                && batch.size() < MAX_ROWS
                && chars < MAX_CHARS
                && waiting.element().lease() == first.lease()
                && runs.add(waiting.element().row().runId())) {
            chars += waiting.element().row().entries().length();
            batch.add(waiting.remove());
        }
        return batch;
    }
}
