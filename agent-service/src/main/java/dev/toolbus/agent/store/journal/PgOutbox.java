package dev.toolbus.agent.store.journal;

import static dev.toolbus.agent.store.journal.SqlTime.seconds;

import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.cluster.Outbox;
import dev.toolbus.agent.loop.Deadlines;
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

    private static final String TAKE_OVER = """
            with live as (select array_agg(id) as ids from orchestrator.replicas where expires_at > now()),
            orphans as (
                select r.id from orchestrator.runs r, live
                where r.holders <> '{}' and not r.holders <@ live.ids and $1 = any (live.ids)
                limit $2::int for update of r skip locked
            )
            update orchestrator.runs r
            set holders = array(select h from unnest(r.holders) h where h = any (live.ids) and h <> $1) || $1::int
            from live where r.id = any (array(select id from orphans))
            returning r.id""";

    private static final String DUE = """
            select id from orchestrator.runs
            where wake_at is not null and holders = '{}' and wake_at <= to_timestamp($1)
            order by wake_at limit $2::int""";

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
    public Future<List<UUID>> takeOverOrphans(int lease, int limit) {
        return ids(TAKE_OVER, Tuple.of(lease, limit));
    }

    @Override
    public Future<List<UUID>> due(long now, int limit) {
        return ids(DUE, Tuple.of(seconds(now), limit));
    }

    private Future<List<UUID>> ids(String sql, Tuple values) {
        return database.inOrder(sql, values)
                .map(rows -> rows.stream().map(row -> row.getUUID(0)).toList());
    }
}
