package dev.toolbus.database;

import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.Pool;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The pool that Quarkus would make, with the TLS that the database's URL asks for. */
@Singleton
class DatabasePool implements PgPoolCreator {
    private final String url;

    DatabasePool(@ConfigProperty(name = "toolbus.database.url") String url) {
        this.url = url;
    }

    @Override
    public Pool create(Input input) {
        PgConnectOptions options = input.pgConnectOptionsList().get(0);
        DatabaseTls.configure(options, url);
        return Pool.pool(input.vertx(), options, input.poolOptions());
    }
}
