package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.results.KeptResults;
import dev.toolbus.agent.engine.results.ToolReply;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** The table {@code kept_results}. */
@Singleton
class PgKeptResults implements KeptResults {
    private static final String KEEP = """
            insert into orchestrator.kept_results as kept (run_id, call_id, retryable, result)
            select id, $2, $3, $4 from orchestrator.runs where id = $1
            on conflict (run_id, call_id) do update set retryable = excluded.retryable, result = excluded.result
            where kept.retryable""";
    private static final String TAKE = """
            with taken as (
                select kept.run_id, kept.call_id from orchestrator.kept_results kept
                join orchestrator.runs r on r.id = kept.run_id
                where kept.swept_until <= now() and r.team <> all ($1) and r.format <= %d
                order by kept.swept_until limit $2::int for update of kept skip locked
            )
            update orchestrator.kept_results kept set swept_until = now() + %s
            from taken where kept.run_id = taken.run_id and kept.call_id = taken.call_id
            returning kept.run_id""".formatted(JournalFormat.LATEST, PgOutbox.SWEEP_TIME);

    private final Database database;
    private final Scheduler scheduler;

    PgKeptResults(Database database, Scheduler scheduler) {
        this.database = database;
        this.scheduler = scheduler;
    }

    @Override
    public Future<Void> keep(UUID runId, ToolReply reply) {
        return scheduler
                .offloadIf(reply instanceof ToolReply.LargeOutput, () -> Json.storable(reply))
                .compose(json -> database.query(KEEP, Tuple.of(runId, reply.callId(), reply.mayBeRetried(), json)))
                .mapEmpty();
    }

    @Override
    public Future<List<UUID>> take(List<String> exceptTeams, int limit) {
        return database.list(TAKE, Tuple.of(exceptTeams.toArray(String[]::new), limit), row -> row.getUUID(0))
                .map(ids -> ids.stream().distinct().toList());
    }

    @Override
    public Future<Optional<ToolReply>> next(UUID runId) {
        return database.list(
                        "select result from orchestrator.kept_results where run_id = $1 limit 1",
                        Tuple.of(runId),
                        row -> row.getString(0))
                .compose(found -> scheduler.offloadIf(
                        !found.isEmpty() && found.get(0).length() > StoredRun.SMALL_BYTES,
                        () -> found.stream().findFirst().map(json -> Json.restore(json, ToolReply.class))));
    }

    /** Not a final result that has replaced this one in the meantime. */
    @Override
    public Future<Void> delete(UUID runId, ToolReply reply) {
        return database.query(
                        "delete from orchestrator.kept_results where run_id = $1 and call_id = $2 and retryable = $3",
                        Tuple.of(runId, reply.callId(), reply.mayBeRetried()))
                .mapEmpty();
    }

    @Override
    public Future<Set<UUID>> among(List<UUID> runIds) {
        return database.list(
                        "select distinct run_id from orchestrator.kept_results where run_id = any ($1)",
                        Tuple.of(runIds.toArray(UUID[]::new)),
                        row -> row.getUUID(0))
                .map(Set::copyOf);
    }
}
