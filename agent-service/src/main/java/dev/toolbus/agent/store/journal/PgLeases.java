package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.cluster.LeaseStore;
import dev.toolbus.agent.loop.journal.JournalFormat;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.Optional;

/** The table {@code replicas}. Its statements go in order with the writes that a lease permits. */
@Singleton
class PgLeases implements LeaseStore {
    /** A lease that has expired keeps its row for a minute, in case its replica is only paused or restarting. */
    private static final String TAKE = """
            with gone as (delete from orchestrator.replicas where expires_at < now() - interval '1 minute')
            insert into orchestrator.replicas as own (expires_at, format)
            values (now() + $1::float8 * interval '1 ms', $2::int)
            """;

    private static final String RENEW = """
            update orchestrator.replicas own set expires_at = now() + $1::float8 * interval '1 ms'
            where id = $2 and expires_at > now()
            """;
    private static final String RETURNING = """
            returning id, exists (select from orchestrator.replicas where id <> own.id and expires_at > now()),
                least(format, (select min(format) from orchestrator.replicas
                               where expires_at > now() - interval '1 minute'))""";

    private final Database database;

    PgLeases(Database database) {
        this.database = database;
    }

    @Override
    public Future<Granted> take(long millis) {
        return granted(TAKE, Tuple.of((double) millis, JournalFormat.LATEST)).map(Optional::orElseThrow);
    }

    @Override
    public Future<Optional<Granted>> renew(int id, long millis) {
        return granted(RENEW, Tuple.of((double) millis, id));
    }

    @Override
    public Future<Void> delete(int id) {
        return database.inOrder("delete from orchestrator.replicas where id = $1", Tuple.of(id))
                .mapEmpty();
    }

    private Future<Optional<Granted>> granted(String sql, Tuple values) {
        return database.inOrder(sql + RETURNING, values)
                .map(rows -> rows.stream()
                        .findFirst()
                        .map(row -> new Granted(row.getInteger(0), row.getBoolean(1), row.getInteger(2))));
    }
}
