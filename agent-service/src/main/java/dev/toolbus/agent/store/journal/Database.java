package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.store.Outages;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.database.reactive.Primary;
import io.quarkus.logging.Log;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Single statements, each its own transaction, so a paused replica holds no lock. An outage fails them as {@link
 * Refusal.Kind#UNAVAILABLE}, which callers may wait out.
 */
@Singleton
class Database {
    /** How long a caller waits for the pool, whatever the cause. {@link Primary} is what notices silence. */
    private static final int PATIENCE_SECONDS = 20;

    private final Vertx vertx;
    private final Pool pool;
    private final Primary primary;
    private @Nullable Future<PgConnection> connection;

    Database(Vertx vertx, Pool pool, Primary primary) {
        this.vertx = vertx;
        this.pool = pool;
        this.primary = primary;
    }

    Future<RowSet<Row>> query(String sql, Tuple values) {
        return pool.withConnection(pooled -> pooled.preparedQuery(sql).execute(values))
                .timeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                .recover(Database::classified);
    }

    <T> Future<List<T>> list(String sql, Tuple values, Function<Row, T> reader) {
        return query(sql, values).map(rows -> {
            List<T> items = new ArrayList<>(rows.size());
            rows.forEach(row -> items.add(reader.apply(row)));
            return items;
        });
    }

    /** On the replica's one writing connection, where statements take effect in the order they were given. */
    Future<RowSet<Row>> inOrder(String sql, Tuple values) {
        if (connection == null || connection.failed()) {
            connection = connect();
        }
        return connection
                .compose(open -> open.preparedQuery(sql).execute(values))
                .recover(Database::classified);
    }

    /** A plan made while the tables were small would otherwise go on scanning them as they grow. */
    private Future<PgConnection> connect() {
        PgConnectOptions options =
                new PgConnectOptions().setCachePreparedStatements(true).setPreparedStatementCacheSqlFilter(sql -> true);
        return primary.connect(vertx.getOrCreateContext(), options)
                .compose(open -> open.closeHandler(closed -> connection = null)
                        .query("set enable_seqscan = off; set enable_bitmapscan = off; set jit = off;"
                                + " set plan_cache_mode = force_generic_plan")
                        .execute()
                        .map(open));
    }

    private static <T> Future<T> classified(Throwable failure) {
        if (failure instanceof PgException && !Outages.isDatabase(failure)) {
            return Future.failedFuture(failure);
        }
        Log.debug("PostgreSQL did not answer", failure);
        return Future.failedFuture(Outages.database());
    }
}
