package dev.toolbus.agent.store.journal;

import static dev.toolbus.agent.store.journal.SqlTime.seconds;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.sqlclient.Tuple;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Rows of different runs as one statement. It gives the ids of the runs that it wrote, and whether the lease held.
 * PostgreSQL spends longer setting a statement up than running it, so the part for new runs is left out when it can be.
 */
final class Batch {
    private static final int TITLE_LENGTH = 120;

    private static final String STATEMENT = """
            with live as (
                select bool_or(id = $1) as leased, bool_or(id <> $1) as has_peers, min(format) as format
                from orchestrator.replicas where expires_at > now()
            ), advanced as (
                update orchestrator.runs r
                set version = w.version, status = w.status, wake_at = to_timestamp(w.wake_at),
                    ended_at = to_timestamp(w.ended_at), pending_calls = w.pending_calls, tokens = w.tokens, cost = w.cost::numeric,
                    format = greatest(r.format, w.format), swept_until = null,
                    holders = case when w.recovers then '{}' else array_remove(r.holders, $1) end
                        || case when w.hold then array[$1::int] else '{}' end
                from unnest($2::uuid[], $3::int[], $4::float8[], $5::text[], $6::text[], $7::bool[], $8::float8[],
                    $9::float8[], $10::int[], $11::int8[], $12::int[], $13::bool[], $14::text[])
                    as w (id, version, at, entries, status, hold, wake_at, ended_at, pending_calls, tokens, format, recovers, cost)
                where (select leased from live) and r.id = any ($2) and r.id = w.id and r.version = w.version - 1
                    and w.format <= (select format from live)
                returning w.id, w.at, w.version, w.entries
            ), %s written as (
                insert into orchestrator.journal (run_id, at, version, entries)
                select id, to_timestamp(at), version, entries from advanced %s
                returning run_id
            )
            select array_agg(run_id), (select leased is true from live),
                case when count(*) > 0 and (select has_peers from live)
                then pg_notify('%s', $1 || ' ' || string_agg(run_id::text, ' '))::text end
            from written""";

    private static final String CREATE = """
            fresh as (
                select * from unnest($2, $3, $4, $5, $6, $7, $8, $9, $10,
                    $15::uuid[], $16::int[], $17::uuid[], $18::text[], $19::text[], $20::text[], $21::text[])
                as w (id, version, at, entries, status, hold, wake_at, ended_at, pending_calls,
                    conversation_id, turn, parent_id, team, agent, title, idempotency_key)
                where version = 1 and (select leased from live)
            ), created as (
                insert into orchestrator.runs (id, conversation_id, turn, parent_id, created_at, ended_at, wake_at,
                    version, holders, team, agent, status, title, idempotency_key, pending_calls)
                select id, conversation_id, turn, parent_id, to_timestamp(at), to_timestamp(ended_at),
                    to_timestamp(wake_at), 1, case when hold then array[$1::int] else '{}' end,
                    team, agent, status, title, idempotency_key, pending_calls
                from fresh
                on conflict do nothing returning id
            ),""";

    private static final String ADVANCE = STATEMENT.formatted("", "", JournalWriter.CHANGES);
    private static final String ADVANCE_AND_CREATE = STATEMENT.formatted(
            CREATE,
            "union all select id, to_timestamp(at), 1, entries from fresh where id in (select id from created)",
            JournalWriter.CHANGES);

    /** An append with its entries as JSON. */
    record Row(Append append, String entries) {
        RunState state() {
            return append.state();
        }

        UUID runId() {
            return state().start().id();
        }

        boolean createsRun() {
            return append.version() == 1;
        }
    }

    private final List<Row> rows;
    private final boolean createsRuns;

    /** Sorts them, so that two replicas lock rows in the same order. */
    Batch(List<Row> rows) {
        this.rows = rows.stream().sorted(Comparator.comparing(Row::runId)).toList();
        this.createsRuns = rows.stream().anyMatch(Row::createsRun);
    }

    String sql() {
        return createsRuns ? ADVANCE_AND_CREATE : ADVANCE;
    }

    Tuple values(int lease) {
        int size = rows.size();
        Tuple values = Tuple.of(lease)
                .addValue(column(new UUID[size], Row::runId))
                .addValue(column(new Integer[size], row -> row.append().version()))
                .addValue(column(new Double[size], row -> seconds(row.append().at())))
                .addValue(column(new String[size], Row::entries))
                .addValue(column(new String[size], row -> row.state().status().label()))
                .addValue(column(new Boolean[size], row -> row.append().inOutbox()))
                .addValue(column(new Double[size], row -> wakeAt(row.append())))
                .addValue(column(new Double[size], row -> seconds(row.state().endedAt())))
                .addValue(column(new Integer[size], row -> pendingCalls(row.state())))
                .addValue(
                        column(new Long[size], row -> row.state().totals().own().tokens()))
                .addValue(column(new Integer[size], row -> row.append().format()))
                .addValue(column(new Boolean[size], row -> row.append().recovers()))
                .addValue(column(
                        new String[size],
                        row -> row.state().totals().own().cost().toPlainString()));
        if (createsRuns) {
            values.addValue(ofNewRuns(new UUID[size], row -> row.state().start().conversationId()))
                    .addValue(ofNewRuns(
                            new Integer[size], row -> row.state().start().turn()))
                    .addValue(ofNewRuns(new UUID[size], row -> parentId(row.state())))
                    .addValue(ofNewRuns(
                            new String[size], row -> row.state().start().team()))
                    .addValue(ofNewRuns(
                            new String[size], row -> row.state().plan().agent()))
                    .addValue(ofNewRuns(new String[size], row -> title(row.state())))
                    .addValue(ofNewRuns(new String[size], row -> row.append().idempotencyKey()));
        }
        return values;
    }

    private <T> T[] ofNewRuns(T[] column, Function<Row, @Nullable T> value) {
        return column(column, row -> row.createsRun() ? value.apply(row) : null);
    }

    private <T> T[] column(T[] column, Function<Row, @Nullable T> value) {
        for (int row = 0; row < column.length; row++) {
            column[row] = value.apply(rows.get(row));
        }
        return column;
    }

    /** A replica keeps the time itself until {@link PgOutbox#release}, so the steps of a busy run change no index. */
    private static @Nullable Double wakeAt(Append append) {
        return append.inOutbox() ? null : seconds(Deadlines.next(append.state()));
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
