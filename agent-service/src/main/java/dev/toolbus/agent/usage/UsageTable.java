package dev.toolbus.agent.usage;

import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counters that are added to and summed, which is work for SQL and not for entities. */
@Singleton
class UsageTable {
    /** {@code service} and {@code tool} are empty for an agent's own runs and model calls. */
    record Key(LocalDate day, String team, String agent, String service, String tool) {}

    private static final String SUMS = """
            sum(runs)::bigint, sum(model_calls)::bigint, sum(input_tokens)::bigint, sum(output_tokens)::bigint,
            sum(tool_calls)::bigint, sum(tool_errors)::bigint, sum(tool_ms)::bigint
            """;

    private static final String ADD = """
            insert into orchestrator.usage as u values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
            on conflict (day, team, agent, service, tool) do update set
              runs = u.runs + $6, model_calls = u.model_calls + $7,
              input_tokens = u.input_tokens + $8, output_tokens = u.output_tokens + $9,
              tool_calls = u.tool_calls + $10, tool_errors = u.tool_errors + $11, tool_ms = u.tool_ms + $12
            """;

    private final Pool pool;

    UsageTable(Pool pool) {
        this.pool = pool;
    }

    Uni<Void> add(Map<Key, Tally> batch) {
        // Every replica takes the rows in the same order, so two cannot deadlock.
        List<Tuple> rows = batch.entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getKey().toString()))
                .map(entry -> row(entry.getKey(), entry.getValue()))
                .toList();
        return pool.preparedQuery(ADD).executeBatch(rows).replaceWithVoid();
    }

    Uni<Map<String, Long>> tokens(LocalDate day, List<String> teams) {
        return pool.preparedQuery("""
                        select team, sum(input_tokens + output_tokens)::bigint from orchestrator.usage
                        where day = $1 and team = any($2) group by team
                        """)
                .execute(Tuple.of(day, teams.toArray(String[]::new)))
                .map(rows -> {
                    Map<String, Long> totals = new HashMap<>();
                    rows.forEach(row -> totals.put(row.getString(0), row.getLong(1)));
                    return totals;
                });
    }

    /** By {@code service/tool}, for all teams together. */
    Uni<Map<String, Tally>> byTool(LocalDate from, Collection<String> addresses) {
        return pool.preparedQuery("select service || '/' || tool, " + SUMS
                        + "from orchestrator.usage where day >= $1 and service || '/' || tool = any($2) group by 1")
                .execute(Tuple.of(from, addresses.toArray(String[]::new)))
                .map(rows -> {
                    Map<String, Tally> totals = new HashMap<>();
                    rows.forEach(row -> totals.put(row.getString(0), tally(row, 1)));
                    return totals;
                });
    }

    /** An empty {@code team} means all. */
    Uni<List<UsageReports.UsageLine>> lines(String team, LocalDate from, LocalDate to) {
        return pool.preparedQuery(
                        "select team, nullif(agent, ''), nullif(service, ''), nullif(tool, ''), " + SUMS
                                + "from orchestrator.usage where day between $2 and $3 and $1 in ('', team) group by 1, 2, 3, 4")
                .execute(Tuple.of(team, from, to))
                .map(rows -> {
                    List<UsageReports.UsageLine> lines = new ArrayList<>();
                    rows.forEach(row -> lines.add(new UsageReports.UsageLine(
                            row.getString(0), row.getString(1), row.getString(2), row.getString(3), tally(row, 4))));
                    return lines;
                });
    }

    private static Tuple row(Key key, Tally tally) {
        return Tuple.of(key.day(), key.team(), key.agent(), key.service(), key.tool())
                .addLong(tally.runs())
                .addLong(tally.modelCalls())
                .addLong(tally.inputTokens())
                .addLong(tally.outputTokens())
                .addLong(tally.toolCalls())
                .addLong(tally.toolErrors())
                .addLong(tally.toolMs());
    }

    private static Tally tally(Row row, int first) {
        return new Tally(
                row.getLong(first),
                row.getLong(first + 1),
                row.getLong(first + 2),
                row.getLong(first + 3),
                row.getLong(first + 4),
                row.getLong(first + 5),
                row.getLong(first + 6));
    }
}
