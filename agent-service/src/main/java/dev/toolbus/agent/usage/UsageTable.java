package dev.toolbus.agent.usage;

import dev.toolbus.agent.loop.journal.Spending;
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
    /** {@code service} and {@code tool} are empty but for calls of tools, and {@code model} but for a model's replies. */
    record Key(LocalDate day, String team, String agent, String service, String tool, String model) {}

    private record TeamAgent(String team, String agent) {}

    private static final String SUMS = """
            sum(runs)::bigint, sum(model_calls)::bigint, sum(input_tokens)::bigint, sum(cached_input_tokens)::bigint,
            sum(output_tokens)::bigint, sum(cost), sum(tool_calls)::bigint, sum(tool_errors)::bigint, sum(tool_ms)::bigint
            """;

    /** The model's row is written from the agent's, so every replica locks the two in that order. */
    private static final String ADD = """
            with total as (
                insert into orchestrator.usage as u (day, team, agent, service, tool, runs, model_calls, input_tokens,
                    cached_input_tokens, output_tokens, cost, tool_calls, tool_errors, tool_ms)
                values ($1, $2, $3, $4, $5, $7, $8, $9, $10, $11, $12::text::numeric, $13, $14, $15)
                on conflict (day, team, agent, service, tool) do update set
                    runs = u.runs + $7, model_calls = u.model_calls + $8, input_tokens = u.input_tokens + $9,
                    cached_input_tokens = u.cached_input_tokens + $10, output_tokens = u.output_tokens + $11,
                    cost = coalesce(u.cost + excluded.cost, u.cost, excluded.cost),
                    tool_calls = u.tool_calls + $13, tool_errors = u.tool_errors + $14, tool_ms = u.tool_ms + $15
                returning day, team, agent
            )
            insert into orchestrator.model_usage as m
            select day, team, agent, $6::text, $8, $9, $10, $11, $12::text::numeric from total where $6::text <> ''
            on conflict (day, team, agent, model) do update set
                model_calls = m.model_calls + $8, input_tokens = m.input_tokens + $9,
                cached_input_tokens = m.cached_input_tokens + $10, output_tokens = m.output_tokens + $11,
                cost = coalesce(m.cost + excluded.cost, m.cost, excluded.cost)
            """;

    private static final String LINES = "select team, nullif(agent, ''), nullif(service, ''), nullif(tool, ''), " + SUMS
            + "from orchestrator.usage where day between $2 and $3 and $1 in ('', team) group by 1, 2, 3, 4";

    private static final String BY_MODEL = """
            select team, agent, model, sum(model_calls)::bigint, sum(input_tokens)::bigint,
                sum(cached_input_tokens)::bigint, sum(output_tokens)::bigint, sum(cost)
            from orchestrator.model_usage where day between $2 and $3 and $1 in ('', team) group by 1, 2, 3 order by 3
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

    Uni<Map<String, Spending>> spent(LocalDate day, List<String> teams) {
        return pool.preparedQuery("""
                        select team, sum(input_tokens + output_tokens)::bigint, coalesce(sum(cost), 0)
                        from orchestrator.usage where day = $1 and team = any($2) group by team
                        """)
                .execute(Tuple.of(day, teams.toArray(String[]::new)))
                .map(rows -> {
                    Map<String, Spending> totals = new HashMap<>();
                    rows.forEach(
                            row -> totals.put(row.getString(0), new Spending(row.getLong(1), row.getBigDecimal(2))));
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
        return byModel(team, from, to)
                .chain(models -> pool.preparedQuery(LINES)
                        .execute(Tuple.of(team, from, to))
                        .map(rows -> {
                            List<UsageReports.UsageLine> lines = new ArrayList<>();
                            rows.forEach(row -> lines.add(new UsageReports.UsageLine(
                                    row.getString(0),
                                    row.getString(1),
                                    row.getString(2),
                                    row.getString(3),
                                    tally(row, 4),
                                    row.getString(3) != null
                                            ? null
                                            : models.getOrDefault(
                                                    new TeamAgent(row.getString(0), row.getString(1)), List.of()))));
                            return lines;
                        }));
    }

    private Uni<Map<TeamAgent, List<UsageReports.ModelUsage>>> byModel(String team, LocalDate from, LocalDate to) {
        return pool.preparedQuery(BY_MODEL).execute(Tuple.of(team, from, to)).map(rows -> {
            Map<TeamAgent, List<UsageReports.ModelUsage>> models = new HashMap<>();
            rows.forEach(row -> models.computeIfAbsent(
                            new TeamAgent(row.getString(0), row.getString(1)), agent -> new ArrayList<>())
                    .add(new UsageReports.ModelUsage(
                            row.getString(2),
                            row.getLong(3),
                            row.getLong(4),
                            row.getLong(5),
                            row.getLong(6),
                            row.getBigDecimal(7))));
            return models;
        });
    }

    private static Tuple row(Key key, Tally tally) {
        return Tuple.of(key.day(), key.team(), key.agent(), key.service(), key.tool(), key.model())
                .addLong(tally.runs())
                .addLong(tally.modelCalls())
                .addLong(tally.inputTokens())
                .addLong(tally.cachedInputTokens())
                .addLong(tally.outputTokens())
                .addString(tally.cost() == null ? null : tally.cost().toPlainString())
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
                row.getBigDecimal(first + 5),
                row.getLong(first + 6),
                row.getLong(first + 7),
                row.getLong(first + 8));
    }
}
