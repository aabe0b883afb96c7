package dev.toolbus.agent.store;

import dev.toolbus.database.reactive.Primary;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Tuple;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.PgNotification;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Messages between replicas, over PostgreSQL's LISTEN and NOTIFY. Every replica hears them, the sender too, in commit
 * order. They are hints: those sent while the connection is down are lost, so a listener is told to catch up.
 */
@Singleton
public class Notifications {
    /** PostgreSQL refuses a payload of 8,000 bytes. */
    public static final int MAX_BYTES = 7900;

    private static final long RECONNECT_MS = 250;

    private record Listener(String channel, Consumer<String> onMessage, Runnable catchUp) {}

    private final Pool pool;
    private final Primary primary;
    private volatile boolean closed;

    /** The fields below are used only on this context. */
    private final Context context;

    private final List<Listener> listeners = new ArrayList<>();
    private @Nullable PgConnection connection;

    Notifications(Vertx vertx, Pool pool, Primary primary) {
        this.pool = pool;
        this.primary = primary;
        this.context = ((VertxInternal) vertx).createEventLoopContext();
    }

    /** Both callbacks run on an event loop. {@code catchUp} runs whenever listening begins or resumes. */
    public void listen(String channel, Consumer<String> onMessage, Runnable catchUp) {
        Listener listener = new Listener(channel, onMessage, catchUp);
        context.runOnContext(now -> {
            listeners.add(listener);
            if (connection != null) {
                subscribe(connection, listener);
            }
        });
    }

    public Uni<Void> send(String channel, String message) {
        return pool.preparedQuery("select pg_notify($1, $2)")
                .execute(Tuple.of(channel, message))
                .replaceWithVoid();
    }

    /** Waits for the first attempt, so that a replica does not usually begin to serve while it is deaf. */
    void start(@Observes StartupEvent startup) {
        CompletableFuture<Void> attempted = new CompletableFuture<>();
        context.runOnContext(now -> connect().onComplete(outcome -> attempted.complete(null)));
        attempted.join();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        closed = true;
    }

    private Future<PgConnection> connect() {
        return primary.connect(context, new PgConnectOptions())
                .onSuccess(open -> {
                    connection = open;
                    open.notificationHandler(this::deliver).closeHandler(lost -> connectLater());
                    listeners.forEach(listener -> subscribe(open, listener));
                })
                .onFailure(failure -> {
                    Log.debug("Could not connect to listen for notifications", failure);
                    connectLater();
                });
    }

    private void connectLater() {
        connection = null;
        if (!closed) {
            context.owner().setTimer(RECONNECT_MS, timer -> connect());
        }
    }

    /** After a refusal the connection is closed, so that the next one tries again. */
    private static void subscribe(PgConnection open, Listener listener) {
        open.query("LISTEN \"" + listener.channel() + "\"")
                .execute()
                .onSuccess(listening -> listener.catchUp().run())
                .onFailure(refused -> open.close());
    }

    private void deliver(PgNotification notification) {
        for (Listener listener : listeners) {
            if (listener.channel().equals(notification.getChannel())) {
                try {
                    listener.onMessage().accept(notification.getPayload());
                } catch (RuntimeException fault) {
                    // The client would take it for a broken connection.
                    Log.errorf(fault, "A notification on %s could not be handled", listener.channel());
                }
            }
        }
    }
}
