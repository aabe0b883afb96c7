package dev.toolbus.agent.store.journal;

import static dev.toolbus.agent.store.journal.SqlTime.seconds;

import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.store.journal.JournalReader.Replayed;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * The outbox. The write that leads to commands also marks its replica as a holder of the run, and the mark goes only
 * when they have been carried out. A run that nobody holds is only rows, until an event or its deadline comes.
 */
@Singleton
public class Outbox {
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
    private final Lease lease;

    Outbox(Database database, Lease lease) {
        this.database = database;
        this.lease = lease;
    }

    /** Takes effect before any write that is asked for later. If it fails, the lease goes, and the holds with it. */
    public void release(List<Replayed> runs) {
        underLease(
                RELEASE,
                runs.stream().map(run -> run.state().start().id()).toArray(UUID[]::new),
                runs.stream().map(Replayed::version).toArray(Integer[]::new),
                runs.stream().map(run -> seconds(Deadlines.next(run.state()))).toArray(Double[]::new));
    }

    /** Makes this replica a holder of runs that were held under a lease which has expired. */
    public Future<List<UUID>> takeOverOrphans(int limit) {
        return underLease(TAKE_OVER, limit);
    }

    /** Runs that nobody holds and whose deadline has come. */
    public Future<List<UUID>> due(long now, int limit) {
        return ids(DUE, Tuple.of(seconds(now), limit));
    }

    private Future<List<UUID>> underLease(String sql, Object... values) {
        int under = lease.id();
        return ids(sql, Tuple.of(under, values)).onFailure(failure -> lease.abandon(under, "a write failed"));
    }

    private Future<List<UUID>> ids(String sql, Tuple values) {
        return database.inOrder(sql, values).map(rows -> {
            List<UUID> ids = new ArrayList<>();
            rows.forEach(row -> ids.add(row.getUUID(0)));
            return ids;
        });
    }
}
