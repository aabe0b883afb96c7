package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.loop.state.Weight;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;

/**
 * A run's row, and the size of the part of its journal that was asked for.
 *
 * @param rows that part, if it is small; otherwise it is left to be read in pages
 */
record StoredRun(UnreadableRun.Facts facts, int turn, int format, int version, long bytes, List<JournalRow> rows) {
    /** So much is parsed on the engine's thread in well under a millisecond. */
    static final int SMALL_BYTES = Weight.HEAVY / Weight.PER_BYTE_OF_JSON;

    /** Takes the journal from after version $1, for the runs that a subquery gives. */
    private static final String SELECT = """
            select r.id, r.conversation_id, r.parent_id, r.team, r.agent, r.status, r.title, r.created_at, r.ended_at,
                r.turn, r.format, r.version, size.bytes, j.version, j.at, j.entries
            from (%s) r
            cross join lateral (select coalesce(sum(octet_length(entries)), 0) as bytes
                                from orchestrator.journal where run_id = r.id and version > $1) size
            left join lateral (select * from orchestrator.journal
                               where run_id = r.id and version > $1 and size.bytes <= %d offset 0) j on true
            order by %s, j.version""";

    record JournalRow(int version, long at, String entries) {
        static JournalRow of(Row row, int firstColumn) {
            return new JournalRow(
                    row.getInteger(firstColumn),
                    millis(row.getOffsetDateTime(firstColumn + 1)),
                    row.getString(firstColumn + 2));
        }
    }

    static String select(String runs, String order) {
        return SELECT.formatted(runs, SMALL_BYTES, order);
    }

    static List<StoredRun> of(RowSet<Row> answer) {
        List<StoredRun> runs = new ArrayList<>();
        StoredRun run = null;
        for (Row row : answer) {
            if (run == null || !run.facts().id().equals(row.getUUID(0))) {
                run = new StoredRun(
                        facts(row),
                        row.getInteger(9),
                        row.getInteger(10),
                        row.getInteger(11),
                        row.getLong(12),
                        new ArrayList<>());
                runs.add(run);
            }
            if (row.getInteger(13) != null) {
                run.rows().add(JournalRow.of(row, 13));
            }
        }
        return runs;
    }

    boolean isSmall() {
        return bytes <= SMALL_BYTES;
    }

    private static UnreadableRun.Facts facts(Row row) {
        OffsetDateTime ended = row.getOffsetDateTime(8);
        return new UnreadableRun.Facts(
                row.getUUID(0),
                row.getUUID(1),
                row.getUUID(2),
                row.getString(3),
                row.getString(4),
                PgRunIndex.status(row),
                row.getString(6),
                millis(row.getOffsetDateTime(7)),
                ended == null ? null : millis(ended));
    }

    private static long millis(OffsetDateTime time) {
        return time.toInstant().plusNanos(500_000).toEpochMilli();
    }
}
