package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.Spending;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds and counts runs without reading their journals. */
@Singleton
public class PgRunIndex implements RunIndex {
    /** Null matches anything. Child runs are reached through their parents and are never listed. */
    public record Filter(
            @Nullable String team,
            @Nullable String agent,
            @Nullable RunStatus status,
            @Nullable UUID conversationId,
            boolean firstTurnsOnly) {}

    public record LastTurn(String team, int turn) {}

    public record OpenRuns(RunStatus status, long runs, long pendingCalls) {}

    public static final List<RunStatus> OPEN =
            List.of(RunStatus.QUEUED, RunStatus.RUNNING, RunStatus.AWAITING_APPROVAL);

    private static final String TREE = """
            with recursive tree as (
                select id, tokens, cost from orchestrator.runs where id = $1
                union all
                select child.id, child.tokens, child.cost from tree join orchestrator.runs child on child.parent_id = tree.id %s
            )
            select %s from tree""";

    private static final String SUMMARIES =
            "select id, conversation_id, agent, team, status, title, created_at, ended_at from orchestrator.runs";
    private static final String SPENT_BY_TREE =
            TREE.formatted("", "coalesce(sum(tokens), 0)::int8, coalesce(sum(cost), 0)");
    private static final String OPEN_BELOW =
            TREE.formatted("and child.ended_at is null", "count(*) filter (where id <> $1)");

    private final Database database;

    PgRunIndex(Database database) {
        this.database = database;
    }

    public Future<Optional<UUID>> byIdempotencyKey(String team, String key) {
        return firstId(
                "select id from orchestrator.runs where team = $1 and idempotency_key = $2", Tuple.of(team, key));
    }

    public Future<Optional<LastTurn>> lastTurn(UUID conversationId) {
        return database.list(
                        "select team, turn from orchestrator.runs where conversation_id = $1 order by turn desc limit 1",
                        Tuple.of(conversationId),
                        row -> new LastTurn(row.getString(0), row.getInteger(1)))
                .map(found -> found.stream().findFirst());
    }

    @Override
    public Future<Optional<UUID>> openRunBefore(UUID runId) {
        return firstId("""
                select ahead.id from orchestrator.runs queued join orchestrator.runs ahead using (conversation_id)
                where queued.id = $1 and ahead.turn < queued.turn and ahead.ended_at is null
                order by ahead.turn desc limit 1""", Tuple.of(runId));
    }

    @Override
    public Future<Long> countOpen(@Nullable String team, Collection<UUID> except) {
        Tuple values = Tuple.of(except.toArray(UUID[]::new));
        String sql = "select count(*) from orchestrator.runs where ended_at is null and id <> all ($1)"
                + equalTo("team", team, values);
        return number(sql, values);
    }

    @Override
    public Future<Optional<UUID>> openRunAfter(UUID runId) {
        return firstId("""
                select behind.id from orchestrator.runs ended join orchestrator.runs behind using (conversation_id)
                where ended.id = $1 and behind.turn > ended.turn and behind.ended_at is null
                order by behind.turn limit 1""", Tuple.of(runId));
    }

    @Override
    public Future<List<UUID>> openChildren(UUID runId) {
        return database.list(
                "select id from orchestrator.runs where parent_id = $1 and ended_at is null",
                Tuple.of(runId),
                row -> row.getUUID(0));
    }

    @Override
    public Future<Boolean> exists(UUID runId) {
        return firstId("select id from orchestrator.runs where id = $1", Tuple.of(runId))
                .map(Optional::isPresent);
    }

    @Override
    public Future<Boolean> isOpen(UUID runId) {
        return firstId("select id from orchestrator.runs where id = $1 and ended_at is null", Tuple.of(runId))
                .map(Optional::isPresent);
    }

    @Override
    public Future<Long> countOpenBelow(UUID runId) {
        return number(OPEN_BELOW, Tuple.of(runId));
    }

    @Override
    public Future<Spending> spentByTree(UUID runId) {
        return database.list(SPENT_BY_TREE, Tuple.of(runId), row -> new Spending(row.getLong(0), row.getBigDecimal(1)))
                .map(found -> found.get(0));
    }

    public Future<Optional<RunSummary>> find(UUID runId) {
        return database.list(SUMMARIES + " where id = $1", Tuple.of(runId), PgRunIndex::summary)
                .map(found -> found.stream().findFirst());
    }

    public Future<List<OpenRuns>> openRuns() {
        return database.list(
                "select status, count(*), sum(pending_calls) from orchestrator.runs where ended_at is null group by 1",
                Tuple.tuple(),
                row -> new OpenRuns(status(row), row.getLong(1), row.getLong(2)));
    }

    /** Newest first: ids grow with time. */
    public Future<List<RunSummary>> list(Filter filter, @Nullable UUID before, int limit) {
        RunStatus status = filter.status();
        Tuple values = Tuple.of(limit, before == null ? new UUID(-1, -1) : before);
        String sql = SUMMARIES + " where id < $2 and parent_id is null"
                + equalTo("team", filter.team(), values)
                + equalTo("agent", filter.agent(), values)
                + equalTo("conversation_id", filter.conversationId(), values)
                + equalTo("status", status == null ? null : status.label(), values)
                + (status != null && OPEN.contains(status) ? " and ended_at is null" : "")
                + (filter.firstTurnsOnly() ? " and turn = 1 and title <> ''" : "")
                + " order by id desc limit $1::int";
        return database.list(sql, values, PgRunIndex::summary);
    }

    private static String equalTo(String column, @Nullable Object value, Tuple values) {
        return value == null
                ? ""
                : " and %s = $%d".formatted(column, values.addValue(value).size());
    }

    private Future<Long> number(String sql, Tuple values) {
        return database.list(sql, values, row -> row.getLong(0)).map(found -> found.get(0));
    }

    private Future<Optional<UUID>> firstId(String sql, Tuple values) {
        return database.list(sql, values, row -> row.getUUID(0))
                .map(ids -> ids.stream().findFirst());
    }

    static RunStatus status(Row row) {
        return RunStatus.valueOf(row.getString("status").toUpperCase(Locale.ROOT));
    }

    private static RunSummary summary(Row row) {
        OffsetDateTime ended = row.getOffsetDateTime("ended_at");
        return new RunSummary(
                row.getUUID("id"),
                row.getUUID("conversation_id"),
                row.getString("agent"),
                row.getString("team"),
                status(row),
                row.getString("title"),
                row.getOffsetDateTime("created_at").toInstant(),
                ended == null ? null : ended.toInstant());
    }
}
