package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.cluster.LeaseStore;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.Optional;

/** The table {@code replicas}. Its statements go in order with the writes that a lease permits. */
@Singleton
class PgLeases implements LeaseStore {
    private static final String TAKE = """
            with expired as (delete from orchestrator.replicas where expires_at < now())
            insert into orchestrator.replicas (expires_at) values (now() + $1::float8 * interval '1 ms')
            returning id, exists (select from orchestrator.replicas where expires_at > now())""";
    private static final String RENEW = """
            update orchestrator.replicas set expires_at = now() + $1::float8 * interval '1 ms'
            where id = $2 and expires_at > now()
            returning id, exists (select from orchestrator.replicas where id <> $2 and expires_at > now())""";

    private final Database database;

    PgLeases(Database database) {
        this.database = database;
    }

    @Override
    public Future<Granted> take(long millis) {
        return granted(TAKE, Tuple.of((double) millis)).map(Optional::orElseThrow);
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
        return database.inOrder(sql, values)
                .map(rows -> rows.stream().findFirst().map(row -> new Granted(row.getInteger(0), row.getBoolean(1))));
    }
}
