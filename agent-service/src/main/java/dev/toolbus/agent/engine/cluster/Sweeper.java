package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Capacity;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.commands.Registered;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Moves the runs that nothing else will: those whose time has come, and those whose replica is gone. */
@Singleton
public class Sweeper {
    private static final Logger LOG = Logger.getLogger(Sweeper.class);

    /** A run whose tools answer within this time stays in memory, and its history is not read again. */
    private static final long LINGER_MS = 2000;

    private static final int BATCH = 500;

    private final Engine runs;
    private final Scheduler scheduler;
    private final Outbox outbox;
    private final Lease lease;
    private final Registered registered;
    private final Capacity capacity;

    public Sweeper(
            Engine runs, Scheduler scheduler, Outbox outbox, Lease lease, Registered registered, Capacity capacity) {
        this.runs = runs;
        this.scheduler = scheduler;
        this.outbox = outbox;
        this.lease = lease;
        this.registered = registered;
        this.capacity = capacity;
    }

    /** Touches the database only for runs that have something to store or an outbox to leave. */
    void sweepMemory() {
        long now = scheduler.now();
        List<RunActor> idle = new ArrayList<>();
        for (RunActor run : runs.all()) {
            if (run.isDue(now)) {
                run.deliver(this::timePassed);
            } else if (run.isIdle() && now - run.lastActive() >= LINGER_MS) {
                idle.add(run);
            }
        }
        park(idle);
    }

    /** If the release fails, the lease goes, and its outbox is recovered. */
    void park(List<RunActor> idle) {
        List<Replayed> listed = runs.park(idle);
        if (!listed.isEmpty()) {
            lease.guard(id -> outbox.release(id, listed));
        }
    }

    /** Takes one batch, unless memory is full. True if there may be more. */
    Future<Boolean> sweepDatabase() {
        if (!lease.isValid() || !capacity.hasRoom()) {
            return Future.succeededFuture(false);
        }
        return Future.all(
                        lease.guard(id -> outbox.takeOverOrphans(id, BATCH))
                                .compose(ids -> deliver(ids, state -> new Event.Recovered())),
                        outbox.due(scheduler.now(), BATCH).compose(ids -> deliver(ids, this::timePassed)))
                .map(more -> more.<Boolean>list().contains(true))
                .onFailure(failure -> {
                    if (!Refusal.isOutage(failure)) {
                        LOG.error("A sweep failed", failure);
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
                .filter(service -> !registered.isLive(service))
                .collect(Collectors.toSet()));
    }
}
