package dev.toolbus.agent.registry;

import dev.toolbus.agent.store.TableCache;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which services have instances, by the database's clock so that replicas agree. */
@Singleton
class Liveness {
    record Presence(int instances, @Nullable Instant lastSeen) {
        boolean live() {
            return instances > 0;
        }
    }

    private static final Presence NEVER = new Presence(0, null);

    private final Pool pool;
    private final TableCache mirror;

    private volatile Map<String, Presence> presence = Map.of();

    Liveness(Pool pool, TableCache.Factory mirrors) {
        this.pool = pool;
        this.mirror = mirrors.of("toolbus_instances", this::load);
    }

    void start(@Observes @Priority(TableCache.STARTUP_PRIORITY) StartupEvent startup) {
        // Nothing announces an instance that falls silent, so the table is read again and again.
        mirror.start(Duration.ofSeconds(1));
    }

    Presence of(String service) {
        return presence.getOrDefault(service, NEVER);
    }

    Uni<Void> refresh() {
        return mirror.refresh();
    }

    private Uni<Void> load() {
        return pool.preparedQuery("""
                        select service, (count(*) filter (where live_until > now()))::int, max(last_seen)
                        from orchestrator.instances group by service
                        """)
                .execute()
                .ifNoItem()
                .after(Duration.ofSeconds(10))
                .fail()
                .invoke(rows -> {
                    Map<String, Presence> next = new HashMap<>();
                    rows.forEach(row -> next.put(
                            row.getString(0),
                            new Presence(
                                    row.getInteger(1), row.getOffsetDateTime(2).toInstant())));
                    presence = next;
                })
                .replaceWithVoid();
    }
}
