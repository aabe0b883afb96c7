package dev.toolbus.agent.run.journal;

import dev.toolbus.agent.loop.Call;
import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.loop.Entry;
import dev.toolbus.agent.loop.RunStart;
import dev.toolbus.agent.loop.RunState;
import dev.toolbus.agent.support.Refusal;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Group commit: whatever gathers while one statement is under way goes into the next, for one fsync. */
@Singleton
public class JournalWriter {
    /** Carries the lease and the ids of the runs that a replica has just written, separated by spaces. */
    public static final String CHANGES = "toolbus_run_changes";

    /** So many ids fit in one notification. */
    private static final int MAX_ROWS = 200;

    private static final int MAX_CHARS = 4_000_000;
    private static final int TITLE_LENGTH = 120;

    private static final String APPEND = """
            with w as (
                select * from unnest($2::uuid[], $3::int[], $4::float8[], $5::text[], $6::text[], $7::bool[],
                    $8::float8[], $9::float8[], $10::uuid[], $11::int[], $12::uuid[], $13::text[], $14::text[],
                    $15::text[], $16::text[], $17::int[])
                as w (id, version, at, entries, status, hold, wake_at, ended_at,
                    conversation_id, turn, parent_id, team, agent, title, idempotency_key, pending_calls)
                where exists (select from orchestrator.replicas where id = $1 and expires_at > now())
            ), created as (
                insert into orchestrator.runs (id, conversation_id, turn, parent_id, created_at, ended_at, wake_at,
                    version, holders, team, agent, status, title, idempotency_key, pending_calls)
                select id, conversation_id, turn, parent_id, to_timestamp(at), to_timestamp(ended_at),
                    to_timestamp(wake_at), 1, case when hold then array[$1::int] else '{}' end,
                    team, agent, status, title, idempotency_key, pending_calls
                from w where version = 1
                on conflict do nothing returning id
            ), advanced as (
                update orchestrator.runs r
                set version = w.version, status = w.status, wake_at = to_timestamp(w.wake_at),
                    ended_at = to_timestamp(w.ended_at), pending_calls = w.pending_calls,
                    holders = array_remove(r.holders, $1) || case when w.hold then array[$1::int] else '{}' end
                from w where w.version > 1 and r.id = any ($2) and r.id = w.id and r.version = w.version - 1
                returning r.id
            ), written as (
                insert into orchestrator.journal (run_id, at, version, entries)
                select id, to_timestamp(at), version, entries from w
                where id in (select id from created union all select id from advanced)
                returning run_id
            )
            select array_agg(run_id), exists (select from w),
                case when count(*) > 0
                    and exists (select from orchestrator.replicas where id <> $1 and expires_at > now())
                then pg_notify('toolbus_run_changes', $1 || ' ' || string_agg(run_id::text, ' '))::text end
            from written""";

    private record Pending(Append append, String entries, Promise<Boolean> written) {
        RunStart start() {
            return append.state().start();
        }
    }

    private final Database database;
    private final Lease lease;
    private final RunThread thread;
    private final Queue<Pending> waiting = new ArrayDeque<>();
    private boolean writing;

    JournalWriter(Database database, Lease lease, RunThread thread) {
        this.database = database;
        this.lease = lease;
        this.thread = thread;
    }

    /** False if a rival came first: it wrote this version, or took the new run's id, turn or idempotency key. */
    public Future<Boolean> append(Append append) {
        Pending pending = new Pending(append, Json.storable(append.entries().toArray(Entry[]::new)), Promise.promise());
        waiting.add(pending);
        if (!writing) {
            writing = true;
            thread.later(this::writeBatch);
        }
        return pending.written().future();
    }

    private void writeBatch() {
        List<Pending> batch = nextBatch();
        int under = lease.id();
        RunThread.attempt(() -> database.inOrder(APPEND, columns(under, batch))).onComplete(result -> {
            boolean fenced =
                    result.succeeded() && !result.result().iterator().next().getBoolean(1);
            if (result.failed() || fenced) {
                lease.abandon(under, fenced ? "it expired" : "a write failed");
                Throwable cause = fenced
                        ? Refusal.unavailable("This replica is renewing its lease in PostgreSQL. Try again shortly.")
                        : result.cause();
                batch.forEach(pending -> pending.written().fail(cause));
            } else {
                UUID[] ids = result.result().iterator().next().getArrayOfUUIDs(0);
                Set<UUID> written = ids == null ? Set.of() : Set.of(ids);
                batch.forEach(pending -> pending.written()
                        .complete(written.contains(pending.start().id())));
            }
            writing = !waiting.isEmpty();
            if (writing) {
                thread.later(this::writeBatch);
            }
        });
    }

    /** A run once only, and sorted, so that two replicas lock rows in the same order. */
    private List<Pending> nextBatch() {
        List<Pending> batch = new ArrayList<>();
        Set<UUID> runs = new HashSet<>();
        int chars = 0;
        while (!waiting.isEmpty()
                && batch.size() < MAX_ROWS
                && chars < MAX_CHARS
                && runs.add(waiting.element().start().id())) {
            chars += waiting.element().entries().length();
            batch.add(waiting.remove());
        }
        batch.sort(Comparator.comparing(pending -> pending.start().id()));
        return batch;
    }

    private static Tuple columns(int lease, List<Pending> batch) {
        int rows = batch.size();
        return Tuple.wrap(Arrays.<Object>asList(
                lease,
                column(batch, new UUID[rows], row -> row.start().id()),
                column(batch, new Integer[rows], row -> row.append().version()),
                column(batch, new Double[rows], row -> seconds(row.append().at())),
                column(batch, new String[rows], Pending::entries),
                column(
                        batch,
                        new String[rows],
                        row -> row.append().state().status().label()),
                column(batch, new Boolean[rows], row -> row.append().hold()),
                column(
                        batch,
                        new Double[rows],
                        row -> seconds(Deadlines.next(row.append().state()))),
                column(
                        batch,
                        new Double[rows],
                        row -> seconds(row.append().state().endedAt())),
                ofNewRuns(batch, new UUID[rows], run -> run.start().conversationId()),
                ofNewRuns(batch, new Integer[rows], run -> run.start().turn()),
                ofNewRuns(batch, new UUID[rows], JournalWriter::parentId),
                ofNewRuns(batch, new String[rows], run -> run.start().team()),
                ofNewRuns(batch, new String[rows], run -> run.plan().agent()),
                ofNewRuns(batch, new String[rows], JournalWriter::title),
                column(batch, new String[rows], row -> row.append().idempotencyKey()),
                column(
                        batch,
                        new Integer[rows],
                        row -> pendingCalls(row.append().state()))));
    }

    private static <T> T[] ofNewRuns(List<Pending> batch, T[] column, Function<RunState, @Nullable T> value) {
        return column(
                batch,
                column,
                row -> row.append().version() == 1 ? value.apply(row.append().state()) : null);
    }

    private static <T> T[] column(List<Pending> batch, T[] column, Function<Pending, @Nullable T> value) {
        for (int row = 0; row < column.length; row++) {
            column[row] = value.apply(batch.get(row));
        }
        return column;
    }

    private static @Nullable Double seconds(@Nullable Long millis) {
        return millis == null ? null : millis / 1000.0;
    }

    private static @Nullable UUID parentId(RunState run) {
        RunStart.Parent parent = run.start().parent();
        return parent == null ? null : parent.runId();
    }

    private static int pendingCalls(RunState run) {
        int pending = 0;
        for (Call call : run.latestCalls()) {
            pending += call.isOpen() && call.sentAt() != null ? 1 : 0;
        }
        return pending;
    }

    /** For lists only, so it may lose what {@code text} cannot hold. */
    private static String title(RunState run) {
        String input = run.start().input();
        StringBuilder title = new StringBuilder();
        input.codePoints().limit(TITLE_LENGTH).forEach(c -> title.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return title.toString();
    }
}
