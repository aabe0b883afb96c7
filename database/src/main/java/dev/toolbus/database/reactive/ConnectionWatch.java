package dev.toolbus.database.reactive;

import dev.toolbus.database.Backend;
import dev.toolbus.database.DatabaseUrl.Server;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.vertx.core.Future;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.PgException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Closes a connection that has gone silent or read-only, which fails its statements. Each check sends a ping. If no byte
 * has come by the next one, the server is asked whether it is working for this connection, and if it is not, the check
 * after that closes it. Checks are counted, not timed, so a pause of this process is not taken for silence.
 */
final class ConnectionWatch extends ChannelInboundHandlerAdapter {
    private static final Logger LOG = Logger.getLogger(ConnectionWatch.class);

    /** It takes no snapshot, so it may fall inside a transaction of the connection's owner. */
    private static final String PING = "show default_transaction_read_only";

    private final PgConnection connection;
    private final Server server;
    private final Backend backend;
    private final Function<String, Future<Boolean>> askServer;

    private boolean heard = true;
    private Future<?> ping = Future.succeededFuture();
    private @Nullable Future<Boolean> working;

    ConnectionWatch(
            PgConnection connection, Server server, Backend backend, Function<String, Future<Boolean>> askServer) {
        this.connection = connection;
        this.server = server;
        this.backend = backend;
        this.askServer = askServer;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext socket) {
        var checks = socket.executor()
                .scheduleWithFixedDelay(
                        () -> check(socket), Backend.CHECK_SECONDS, Backend.CHECK_SECONDS, TimeUnit.SECONDS);
        var unused = socket.channel().closeFuture().addListener(closed -> checks.cancel(false));
    }

    @Override
    public void channelRead(ChannelHandlerContext socket, Object bytes) {
        heard = true;
        socket.fireChannelRead(bytes);
    }

    private void check(ChannelHandlerContext socket) {
        if (heard || ping.isComplete()) {
            heard = false;
            working = null;
            if (ping.isComplete()) {
                ping = connection.query(PING).execute().onSuccess(rows -> {
                    if (rows.iterator().next().getString(0).equals("on")) {
                        close(socket, "no longer takes writes");
                    }
                });
            }
        } else if (working == null || Boolean.TRUE.equals(working.result())) {
            working = askServer
                    .apply(backend.working())
                    .otherwise(failure ->
                            failure instanceof PgException refused && Backend.isServerFull(refused.getSqlState()));
        } else if (working.isComplete()) {
            close(socket, "has gone silent");
            var unused = askServer.apply(backend.terminate());
        }
    }

    /** From the head of the pipeline, so that TLS does not wait to say goodbye. */
    private void close(ChannelHandlerContext socket, String why) {
        LOG.warnf("Closing a connection to PostgreSQL at %s, which %s", server, why);
        var unused = socket.close();
    }
}
