package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Capacity;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Outcome;
import dev.toolbus.agent.engine.Registered;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.engine.results.KeptResults;
import dev.toolbus.agent.engine.results.ResultDelivery;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/**
 * Moves the runs that nothing else will: those whose replica is gone, whose time has come, or whose results were kept.
 */
@Singleton
public class Sweeper {
    private static final Logger LOG = Logger.getLogger(Sweeper.class);
    private static final int BATCH = 500;
    /** Each may bring a megabyte. */
    private static final int BATCH_WITH_RESULTS = 32;

    private final Engine runs;
    private final Scheduler scheduler;
    private final Outbox outbox;
    private final Lease lease;
    private final Registered registered;
    private final Capacity capacity;
    private final RunMemory memory;
    private final KeptResults kept;
    private final ResultDelivery results;
    private final UnreadableOrphans unreadable;

    public Sweeper(
            Engine runs,
            Scheduler scheduler,
            Outbox outbox,
            Lease lease,
            Registered registered,
            Capacity capacity,
            RunMemory memory,
            KeptResults kept,
            ResultDelivery results,
            UnreadableOrphans unreadable) {
        this.runs = runs;
        this.scheduler = scheduler;
        this.outbox = outbox;
        this.lease = lease;
        this.registered = registered;
        this.capacity = capacity;
        this.memory = memory;
        this.kept = kept;
        this.results = results;
        this.unreadable = unreadable;
    }

    /** For the runs in memory. A result that came in time and was kept is not overtaken by its deadline. */
    Future<?> passTime() {
        long now = scheduler.now();
        List<UUID> due = runs.all().stream()
                .filter(run -> run.isDue(now))
                .map(RunActor::id)
                .toList();
        return due.isEmpty()
                ? Future.succeededFuture()
                : kept.among(due)
                        .onSuccess(waiting ->
                                due.stream().filter(id -> !waiting.contains(id)).forEach(id -> passTime(id, now)));
    }

    private Future<Outcome> passTime(UUID id, long until) {
        return runs.deliver(
                id,
                state -> new Event.TimePassed(
                        until,
                        state.latestCalls().stream()
                                .map(Call::service)
                                .filter(Objects::nonNull)
                                .filter(service -> !registered.isLive(service))
                                .collect(Collectors.toSet())));
    }

    /** Each of these takes one batch, unless memory is full. True if there may be more. */
    Future<Boolean> sweepOrphans() {
        return sweep(() -> outbox.takeOrphans(memory.fullTeams(), BATCH), this::recover);
    }

    Future<Boolean> sweepDue() {
        long now = scheduler.now();
        return sweep(() -> outbox.takeDue(now, memory.fullTeams(), BATCH), id -> passTime(id, now));
    }

    Future<Boolean> sweepKept() {
        return sweep(() -> kept.take(memory.fullTeams(), BATCH_WITH_RESULTS), results::deliverKept);
    }

    private Future<Boolean> sweep(Supplier<Future<List<UUID>>> batch, Function<UUID, Future<?>> move) {
        if (!lease.isValid() || !capacity.hasRoom()) {
            return Future.succeededFuture(false);
        }
        return batch.get()
                .onFailure(Sweeper::report)
                .compose(ids -> Future.join(ids.stream()
                                .map(id -> move.apply(id)
                                        .onFailure(Sweeper::report)
                                        .otherwiseEmpty())
                                .toList())
                        .map(!ids.isEmpty()));
    }

    /** Whatever stopped it, the run is swept again. */
    private static void report(Throwable failure) {
        if (!(failure instanceof Refusal) && !(failure instanceof UnreadableRun)) {
            LOG.error("A sweep failed", failure);
        }
    }

    private Future<Void> recover(UUID id) {
        return runs.deliver(id, new Event.Recovered())
                .<Void>mapEmpty()
                .recover(failure ->
                        failure instanceof UnreadableRun run && run.facts().endedAt() != null
                                ? unreadable.tellOthers(run.facts())
                                : Future.failedFuture(failure));
    }
}
