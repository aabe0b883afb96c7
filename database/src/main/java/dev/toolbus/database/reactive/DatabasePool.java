package dev.toolbus.database.reactive;

import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.SqlConnection;
import jakarta.inject.Singleton;

/** The pool that Quarkus would make, filled with connections to the {@link Primary}. */
@Singleton
class DatabasePool implements PgPoolCreator {
    private final Primary primary;

    DatabasePool(Primary primary) {
        this.primary = primary;
    }

    @Override
    public Pool create(Input input) {
        PgConnectOptions options = input.pgConnectOptionsList().get(0);
        return Pool.pool(input.vertx(), options, input.poolOptions())
                .connectionProvider(context -> primary.connect(context, options).map(SqlConnection.class::cast));
    }
}
