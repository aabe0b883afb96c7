package dev.toolbus.agent.store.journal;

import static dev.toolbus.agent.store.journal.SqlTime.seconds;

import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.cluster.Outbox;
import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.loop.journal.JournalFormat;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/** A run is in the outbox of each lease among its row's {@code holders}. */
@Singleton
class PgOutbox implements Outbox {
    /** If another replica has written since, the time to wake is that one's to set. */
    private static final String RELEASE = """
            update orchestrator.runs r set holders = array_remove(r.holders, $1),
                wake_at = case when r.version = w.version then to_timestamp(w.wake_at) else r.wake_at end
            from unnest($2::uuid[], $3::int[], $4::float8[]) as w (id, version, wake_at)
            where r.id = any ($2) and r.id = w.id""";

    /** For how long a run that one sweep has taken is left alone by the others. */
    static final String SWEEP_TIME = "interval '2 s'";

    private static final String TAKE = """
            update orchestrator.runs set swept_until = now() + %s where id = any (array(
                select id from orchestrator.runs r
                where (swept_until is null or swept_until <= now()) and team <> all ($1)
                    and (format <= %d or ended_at is not null) and %%s
                limit $2::int for update skip locked))
            returning id""".formatted(SWEEP_TIME, JournalFormat.LATEST);
    private static final String TAKE_ORPHANS = TAKE.formatted("""
            holders <> '{}' and not holders <@ array(select id from orchestrator.replicas where expires_at > now())""");
    private static final String TAKE_DUE = TAKE.formatted("""
            wake_at is not null and holders = '{}' and wake_at <= to_timestamp($3)
                and not exists (select from orchestrator.kept_results where run_id = r.id)
            order by wake_at""");

    private final Database database;

    PgOutbox(Database database) {
        this.database = database;
    }

    @Override
    public Future<Void> release(int lease, List<Replayed> runs) {
        Tuple values = Tuple.of(
                lease,
                runs.stream().map(run -> run.state().start().id()).toArray(UUID[]::new),
                runs.stream().map(Replayed::version).toArray(Integer[]::new),
                runs.stream().map(run -> seconds(Deadlines.next(run.state()))).toArray(Double[]::new));
        return database.inOrder(RELEASE, values).mapEmpty();
    }

    @Override
    public Future<List<UUID>> takeOrphans(List<String> exceptTeams, int limit) {
        return ids(TAKE_ORPHANS, Tuple.of(exceptTeams.toArray(String[]::new), limit));
    }

    @Override
    public Future<List<UUID>> takeDue(long now, List<String> exceptTeams, int limit) {
        return ids(TAKE_DUE, Tuple.of(exceptTeams.toArray(String[]::new), limit, seconds(now)));
    }

    @Override
    public Future<Void> clear(UUID runId) {
        return database.query("update orchestrator.runs set holders = '{}' where id = $1", Tuple.of(runId))
                .mapEmpty();
    }

    private Future<List<UUID>> ids(String sql, Tuple values) {
        return database.inOrder(sql, values)
                .map(rows -> rows.stream().map(row -> row.getUUID(0)).toList());
    }
}
