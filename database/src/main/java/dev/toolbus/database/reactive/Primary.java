package dev.toolbus.database.reactive;

import dev.toolbus.database.Backend;
import dev.toolbus.database.DatabaseLogin;
import dev.toolbus.database.DatabaseUrl;
import dev.toolbus.database.DatabaseUrl.Server;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import io.vertx.sqlclient.Row;
import jakarta.inject.Singleton;
import java.net.ConnectException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Connects to whichever of the URL's servers takes writes. Each connection closes itself when it goes silent or its
 * server turns read-only, so its owner needs only to connect again after a close.
 */
@Singleton
public class Primary {
    private static final String GREETING =
            "select (" + Backend.IDENTIFY + "), current_setting('transaction_read_only') = 'on'";

    private final Dialer dialer;
    private final Inspector inspector;

    /** A server that fails goes last, so that one which is silent does not delay every new connection. */
    private final List<Server> order;

    Primary(DatabaseLogin login) {
        this.dialer = new Dialer(login);
        this.inspector = new Inspector(dialer, this::putLast);
        this.order = new ArrayList<>(login.url().servers());
    }

    /** The settings supply the address, the credentials and TLS; {@code options} supplies the rest. */
    public Future<PgConnection> connect(Context context, PgConnectOptions options) {
        List<Server> servers = order();
        Future<PgConnection> connection = connectTo(servers.get(0), context, options);
        for (Server next : servers.subList(1, servers.size())) {
            connection = connection.recover(failure -> connectTo(next, context, options));
        }
        return connection;
    }

    private Future<PgConnection> connectTo(Server server, Context context, PgConnectOptions options) {
        return dialer.dial(context, server, options)
                .compose(connection -> connection
                        .query(GREETING)
                        .execute()
                        .timeout(DatabaseUrl.LOGIN_SECONDS, TimeUnit.SECONDS)
                        .compose(rows -> admit(
                                connection, server, context, rows.iterator().next()))
                        .onFailure(failure -> Dialer.abort(connection)))
                .onFailure(failure -> putLast(server));
    }

    private Future<PgConnection> admit(PgConnection connection, Server server, Context context, Row greeting) {
        if (greeting.getBoolean(1)) {
            return Future.failedFuture(new ConnectException(
                    "PostgreSQL at %s takes no writes. Name the primary in TOOLBUS_DATABASE_URL.".formatted(server)));
        }
        Backend backend = new Backend(greeting.getString(0));
        Dialer.channel(connection)
                .pipeline()
                .addFirst(new ConnectionWatch(connection, server, backend, sql -> inspector.ask(context, server, sql)));
        return Future.succeededFuture(connection);
    }

    private synchronized List<Server> order() {
        return List.copyOf(order);
    }

    private synchronized void putLast(Server server) {
        order.remove(server);
        order.add(server);
    }
}
