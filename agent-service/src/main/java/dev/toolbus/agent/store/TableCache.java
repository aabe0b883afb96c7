package dev.toolbus.agent.store;

import dev.toolbus.agent.threads.Contexts;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an in-memory copy of some tables current. A trigger announces each change in its own transaction, so none is
 * lost with the replica that made it. Loads never overlap, so an older one cannot overwrite a newer.
 */
public final class TableCache {
    /** Mirrors load before anything else that observes start-up. */
    public static final int STARTUP_PRIORITY = 500;

    private static final Logger LOG = Logger.getLogger(TableCache.class);
    private static final Duration FIRST_LOAD = Duration.ofMinutes(2);

    private final Factory factory;
    private final String channel;
    private final Supplier<Uni<Void>> load;

    private boolean loading;
    private @Nullable CompletableFuture<Void> next;

    private TableCache(Factory factory, String channel, Supplier<Uni<Void>> load) {
        this.factory = factory;
        this.channel = channel;
        this.load = load;
    }

    /** Blocks for the first load. After it, {@code period} bounds how long a missed announcement can matter. */
    public void start(Duration period) {
        refresh().onFailure(Outages::isDatabase).retry().atMost(5).await().atMost(FIRST_LOAD);
        factory.broadcast.listen(channel, message -> refreshQuietly(), this::refreshQuietly);
        factory.vertx.setPeriodic(period.toMillis(), timer -> refreshQuietly());
    }

    /** Ends when a load that began after this call has ended. */
    public Uni<Void> refresh() {
        return Contexts.resumingHere(Uni.createFrom().completionStage(this::request));
    }

    private void refreshQuietly() {
        refresh().subscribe().with(loaded -> {}, failure -> {
            Logger.Level level = Outages.isDatabase(failure) ? Logger.Level.DEBUG : Logger.Level.WARN;
            LOG.logf(level, failure, "Could not reload %s; the last copy stays in use", channel);
        });
    }

    private synchronized CompletableFuture<Void> request() {
        if (next == null) {
            next = new CompletableFuture<>();
        }
        // A copy, so that one caller's cancellation does not reach the others.
        CompletableFuture<Void> answer = next.copy();
        if (!loading) {
            loadNext();
        }
        return answer;
    }

    private synchronized void loadNext() {
        CompletableFuture<Void> waiting = next;
        next = null;
        loading = waiting != null;
        if (waiting != null) {
            Uni.createFrom()
                    .deferred(load::get)
                    .eventually(this::loadNext)
                    .subscribe()
                    .with(waiting::complete, waiting::completeExceptionally);
        }
    }

    @Singleton
    public static class Factory {
        private final List<TableCache> all = new CopyOnWriteArrayList<>();
        private final Vertx vertx;
        private final Notifications broadcast;

        Factory(Vertx vertx, Notifications broadcast) {
            this.vertx = vertx;
            this.broadcast = broadcast;
        }

        /** {@code channel} is the argument of the tables' {@code orchestrator.announce} trigger. */
        public TableCache of(String channel, Supplier<Uni<Void>> load) {
            TableCache mirror = new TableCache(this, channel, load);
            all.add(mirror);
            return mirror;
        }

        /** For work that came from another replica, and may rest on a change whose announcement is still on its way. */
        public Uni<Void> refreshAll() {
            return Uni.join()
                    .all(all.stream().map(TableCache::refresh).toList())
                    .andFailFast()
                    .onFailure(Outages::isDatabase)
                    .transform(failure -> Outages.database())
                    .replaceWithVoid();
        }
    }
}
