package dev.toolbus.agent.store.journal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.digest.Digests;
import dev.toolbus.agent.engine.memory.Heap;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.protocol.Json;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/** Keeps each distinct plan once, under its hash, so that a run names its plan instead of copying it. */
@Singleton
public class PlanStore {
    private static final int ID_LENGTH = 32;

    /** Starting a run renews a plan's {@code used_at} if it is older than this. */
    private static final Duration RENEWAL = Duration.ofHours(1);

    private static final String STORE = """
            insert into orchestrator.plans values ($1, $2) on conflict (id) do update set used_at = now()""";

    /** Every run of a plan began within {@link #RENEWAL} of its last use. The rest of the day allows for clocks. */
    private static final String ERASE_UNUSED = """
            delete from orchestrator.plans where used_at < coalesce(
                (select created_at from orchestrator.runs order by id limit 1), now()) - interval '1 day'""";

    private static final String SMALL = """
            select octet_length(plan), case when octet_length(plan) <= %d then plan end
            from orchestrator.plans where id = $1""".formatted(StoredRun.SMALL_BYTES);

    /** {@code ownBytes} is 0 for the plan of a current agent, which shares its schemas with the registry. */
    record Weighed(Plan plan, long ownBytes) {}

    private record Encoded(String id, String json) {}

    private final Database database;
    private final EngineThread thread;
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

    private final Cache<String, Weighed> plans;
    private final Map<String, Future<Weighed>> loading = new HashMap<>();

    PlanStore(Database database, EngineThread thread, Heap heap) {
        this.database = database;
        this.thread = thread;
        this.plans = BoundedCaches.<String, Weighed>of(
                        heap.cache(),
                        known -> Math.max(
                                known.ownBytes(),
                                Weight.TOOL * known.plan().tools().size()))
                .build();
    }

    /** The plan is stored by the time its id is given. */
    Future<String> idOf(Plan plan) {
        Future<String> id = ids.getIfPresent(plan);
        if (id == null || id.failed()) {
            id = thread.await(Contexts.offload(() -> encode(plan)))
                    .compose(encoded -> database.query(STORE, Tuple.of(encoded.id(), encoded.json()))
                            .map(encoded.id()))
                    .onSuccess(stored -> plans.put(stored, new Weighed(plan, 0)));
            ids.put(plan, id);
        }
        return id;
    }

    private static Encoded encode(Plan plan) {
        String json = Json.storable(plan);
        return new Encoded(Digests.sha256(json).substring(0, ID_LENGTH), json);
    }

    /** Deletes the plans that were last used before the oldest stored run began, and so are named by none. */
    public Future<Void> eraseUnused() {
        return database.query(ERASE_UNUSED, Tuple.tuple()).mapEmpty();
    }

    /** {@code require} is told what a large plan will take before it is read, and may refuse. */
    Future<Weighed> get(String id, LongConsumer require) {
        Weighed known = plans.getIfPresent(id);
        if (known != null) {
            return Future.succeededFuture(known);
        }
        return database.query(SMALL, Tuple.of(id)).compose(rows -> {
            Row row = rows.iterator().next();
            if (row.getString(1) != null) {
                return Future.succeededFuture(plans.get(id, missing -> restore(row.getString(1))));
            }
            Future<Weighed> load = loading.get(id);
            if (load == null) {
                require.accept((long) Weight.PER_BYTE_OF_JSON * row.getInteger(0));
                load = loadLarge(id);
            }
            return load;
        });
    }

    private Future<Weighed> loadLarge(String id) {
        Future<Weighed> load = database.list(
                        "select plan from orchestrator.plans where id = $1", Tuple.of(id), row -> row.getString(0))
                .compose(found -> thread.offload(() -> restore(found.get(0))))
                .andThen(restored -> {
                    loading.remove(id);
                    if (restored.succeeded()) {
                        plans.put(id, restored.result());
                    }
                });
        if (!load.isComplete()) {
            loading.put(id, load);
        }
        return load;
    }

    private static Weighed restore(String json) {
        return new Weighed(Json.restore(json, Plan.class), (long) Weight.PER_BYTE_OF_JSON * json.length());
    }
}
