package dev.toolbus.database.reactive;

import dev.toolbus.database.DatabaseLogin;
import dev.toolbus.database.DatabaseUrl;
import dev.toolbus.database.DatabaseUrl.Server;
import io.netty.channel.Channel;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.PgException;
import io.vertx.pgclient.spi.PgDriver;
import io.vertx.sqlclient.impl.SocketConnectionBase;
import io.vertx.sqlclient.impl.SqlConnectionInternal;
import io.vertx.sqlclient.spi.ConnectionFactory;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;

/** Logs in to one server, in bounded time. */
record Dialer(DatabaseLogin login) {
    private static final Logger LOG = Logger.getLogger(Dialer.class);

    Future<PgConnection> dial(Context context, Server server, PgConnectOptions given) {
        DatabaseUrl url = login.url();
        PgConnectOptions options = new PgConnectOptions(given)
                .setHost(server.host())
                .setPort(server.port())
                .setDatabase(url.database())
                .setUser(login.user());
        login.password().ifPresent(options::setPassword);
        DatabaseUrl.SESSION.forEach(name -> url.parameter(name).ifPresent(value -> options.addProperty(name, value)));
        List<PgConnectOptions> attempts = DatabaseTls.attempts(options, url);
        return attempt(context, attempts.get(0))
                .recover(first -> attempts.size() == 1 || first instanceof TimeoutException
                        ? Future.failedFuture(first)
                        // What the server said, such as a wrong password, explains more than the fallback's failure.
                        : attempt(context, attempts.get(1))
                                .recover(second -> Future.failedFuture(first instanceof PgException ? first : second)));
    }

    /** The client's own {@code close} waits for the server. */
    static void abort(PgConnection connection) {
        var unused = channel(connection).close();
    }

    /** The client has no public way to its socket. */
    static Channel channel(PgConnection connection) {
        return ((SocketConnectionBase) ((SqlConnectionInternal) connection).unwrap())
                .socket()
                .channelHandlerContext()
                .channel();
    }

    /** Each has a factory of its own, because closing that is the only way to end a login that hangs. */
    private static Future<PgConnection> attempt(Context context, PgConnectOptions options) {
        ConnectionFactory factory = PgDriver.INSTANCE.createConnectionFactory(context.owner(), options);
        return factory.connect(context, options)
                .timeout(DatabaseUrl.LOGIN_SECONDS, TimeUnit.SECONDS)
                .map(PgConnection::cast)
                .onFailure(failure -> factory.close(Promise.promise()))
                .onSuccess(connection -> {
                    connection.exceptionHandler(failure -> LOG.debug("A connection to PostgreSQL failed", failure));
                    closeWith(channel(connection), factory);
                });
    }

    private static void closeWith(Channel channel, ConnectionFactory factory) {
        var unused = channel.closeFuture().addListener(closed -> {
            if (!channel.eventLoop().isShuttingDown()) {
                factory.close(Promise.promise());
            }
        });
    }
}
