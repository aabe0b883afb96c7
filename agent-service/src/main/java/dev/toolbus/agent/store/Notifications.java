package dev.toolbus.agent.store;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.core.Vertx;
import io.vertx.mutiny.pgclient.pubsub.PgSubscriber;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.function.Consumer;

/**
 * Messages between replicas, over PostgreSQL's LISTEN and NOTIFY. Every replica hears them, the sender too, in commit
 * order. They are hints: those sent while the connection is down are lost, so a listener is told to catch up.
 */
@Singleton
public class Notifications {
    /** PostgreSQL refuses a payload of 8,000 bytes. */
    public static final int MAX_BYTES = 7900;

    private static final long RECONNECT_MS = 250;

    private final Pool pool;
    private final PgSubscriber subscriber;

    Notifications(Vertx vertx, Pool pool, DatabaseConfig database) {
        this.pool = pool;
        this.subscriber = PgSubscriber.subscriber(vertx, database.connectOptions());
    }

    /** Both callbacks run on an event loop. {@code catchUp} runs whenever listening begins or resumes. */
    public void listen(String channel, Consumer<String> onMessage, Runnable catchUp) {
        subscriber.channel(channel).subscribeHandler(catchUp).handler(onMessage);
    }

    public Uni<Void> send(String channel, String message) {
        return pool.preparedQuery("select pg_notify($1, $2)")
                .execute(Tuple.of(channel, message))
                .replaceWithVoid();
    }

    void connect(@Observes StartupEvent startup) {
        subscriber.reconnectPolicy(attempt -> RECONNECT_MS).connectAndAwait();
    }

    void close(@Observes ShutdownEvent shutdown) {
        subscriber.closeAndForget();
    }
}
