package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Capacity;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.store.journal.Lease;
import dev.toolbus.agent.store.journal.Outbox;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.logging.Log;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Moves the runs that nothing else will: those whose time has come, and those whose replica is gone. */
@Singleton
class Sweeper {
    /** A run whose tools answer within this time stays in memory, and its history is not read again. */
    private static final long LINGER_MS = 2000;

    private static final int BATCH = 500;

    private final Engine runs;
    private final Outbox holds;
    private final Lease lease;
    private final Registry registry;
    private final Capacity capacity;

    Sweeper(Engine runs, Outbox holds, Lease lease, Registry registry, Capacity capacity) {
        this.runs = runs;
        this.holds = holds;
        this.lease = lease;
        this.registry = registry;
        this.capacity = capacity;
    }

    /** Touches the database only for runs that have something to store or a hold to give up. */
    void sweepMemory() {
        long now = System.currentTimeMillis();
        List<RunActor> idle = new ArrayList<>();
        for (RunActor run : runs.all()) {
            if (run.isDue(now)) {
                run.deliver(this::timePassed);
            } else if (run.isIdle() && now - run.lastActive() >= LINGER_MS) {
                idle.add(run);
            }
        }
        runs.park(idle);
    }

    /** Takes one batch, unless memory is full. True if there may be more. */
    Future<Boolean> sweepDatabase() {
        if (!lease.isValid() || !capacity.hasRoom()) {
            return Future.succeededFuture(false);
        }
        return Future.all(
                        holds.takeOverOrphans(BATCH).compose(ids -> deliver(ids, state -> new Event.Recovered())),
                        holds.due(System.currentTimeMillis(), BATCH).compose(ids -> deliver(ids, this::timePassed)))
                .map(more -> more.<Boolean>list().contains(true))
                .onFailure(failure -> {
                    if (!Refusal.isOutage(failure)) {
                        Log.error("A sweep failed", failure);
                    }
                });
    }

    private Future<Boolean> deliver(List<UUID> ids, Function<RunState, Event> event) {
        return Future.join(ids.stream().map(id -> runs.deliver(id, event)).toList())
                .map(ids.size() == BATCH);
    }

    private Event timePassed(RunState state) {
        return new Event.TimePassed(state.latestCalls().stream()
                .map(Call::service)
                .filter(Objects::nonNull)
                .filter(service -> !registry.isLive(service))
                .collect(Collectors.toSet()));
    }
}
