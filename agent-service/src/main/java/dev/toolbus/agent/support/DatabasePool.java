package dev.toolbus.agent.support;

import dev.toolbus.protocol.DatabaseTls;
import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.Pool;
import jakarta.inject.Singleton;

/** The pool that Quarkus would make, with the TLS that the database's URL asks for. */
@Singleton
class DatabasePool implements PgPoolCreator {
    private final String url;

    DatabasePool(DatabaseConfig config) {
        this.url = config.url();
    }

    @Override
    public Pool create(Input input) {
        PgConnectOptions options = input.pgConnectOptionsList().get(0);
        DatabaseTls.configure(options, url);
        return Pool.pool(input.vertx(), options, input.poolOptions());
    }
}
