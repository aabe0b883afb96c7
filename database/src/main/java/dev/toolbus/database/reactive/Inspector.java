package dev.toolbus.database.reactive;

import dev.toolbus.database.DatabaseUrl;
import dev.toolbus.database.DatabaseUrl.Server;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Asks a server about its processes on a new connection. Questions that come together share one. */
final class Inspector {
    private static final long SHARED_MS = 1000;
    private static final long PATIENCE_MS = DatabaseUrl.LOGIN_SECONDS * 1000L;

    private final Dialer dialer;
    private final Consumer<Server> unreachable;
    private final Map<Server, Future<PgConnection>> fresh = new HashMap<>();

    Inspector(Dialer dialer, Consumer<Server> unreachable) {
        this.dialer = dialer;
        this.unreachable = unreachable;
    }

    /** Whether the query has a row. It may complete on another context. */
    Future<Boolean> ask(Context context, Server server, String query) {
        return connection(context, server)
                .compose(connection -> connection.query(query).execute())
                .timeout(PATIENCE_MS, TimeUnit.MILLISECONDS)
                .map(rows -> rows.size() > 0)
                .onFailure(failure -> unreachable.accept(server));
    }

    private synchronized Future<PgConnection> connection(Context context, Server server) {
        return fresh.computeIfAbsent(server, absent -> {
            Future<PgConnection> connection = dialer.dial(context, server, new PgConnectOptions());
            context.owner().setTimer(SHARED_MS, timer -> retire(server));
            context.owner().setTimer(SHARED_MS + PATIENCE_MS, timer -> connection.onSuccess(Dialer::abort));
            return connection;
        });
    }

    private synchronized void retire(Server server) {
        fresh.remove(server);
    }
}
