package dev.toolbus.agent.store.journal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.store.Digests;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Keeps each distinct plan once, under its hash, so that a run names its plan instead of copying it. */
@Singleton
public class PlanStore {
    private static final int CACHED_PLANS = 500;
    private static final int ID_LENGTH = 32;

    /** Starting a run renews a plan's {@code used_at} if it is older than this. */
    private static final Duration RENEWAL = Duration.ofHours(1);

    private static final String STORE = """
            insert into orchestrator.plans values ($1, $2) on conflict (id) do update set used_at = now()""";

    /** Every run of a plan began within {@link #RENEWAL} of its last use. The rest of the day allows for clocks. */
    private static final String ERASE_UNUSED = """
            delete from orchestrator.plans where used_at < coalesce(
                (select created_at from orchestrator.runs order by id limit 1), now()) - interval '1 day'""";

    private final Database database;
    /**
     * Weak keys are compared by identity, which is what makes a look-up cheap. Entries expire by the wall
     * clock, which also counts the time for which a machine slept.
     */
    private final Cache<Plan, Future<String>> ids = Caffeine.newBuilder()
            .weakKeys()
            .expireAfterWrite(RENEWAL)
            .ticker(() -> TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()))
            .executor(Runnable::run)
            .build();

    private final Cache<String, Future<Plan>> plans = Caffeine.newBuilder()
            .maximumSize(CACHED_PLANS)
            .executor(Runnable::run)
            .build();

    PlanStore(Database database) {
        this.database = database;
    }

    /** The plan is stored by the time its id is given. */
    public Future<String> idOf(Plan plan) {
        return cached(ids, plan, () -> {
            String json = Json.storable(plan);
            String id = Digests.sha256(json).substring(0, ID_LENGTH);
            return database.query(STORE, Tuple.of(id, json)).map(id);
        });
    }

    /** Deletes the plans that were last used before the oldest stored run began, and so are named by none. */
    public Future<Void> eraseUnused() {
        return database.query(ERASE_UNUSED, Tuple.tuple()).mapEmpty();
    }

    Future<Plan> get(String id) {
        return cached(
                plans,
                id,
                () -> database.list(
                                "select plan from orchestrator.plans where id = $1",
                                Tuple.of(id),
                                row -> Json.restore(row.getString(0), Plan.class))
                        .map(found -> found.get(0)));
    }

    private static <K, V> Future<V> cached(Cache<K, Future<V>> cache, K key, Supplier<Future<V>> load) {
        Future<V> value = cache.getIfPresent(key);
        if (value == null || value.failed()) {
            value = load.get();
            cache.put(key, value);
        }
        return value;
    }
}
