package dev.toolbus.agent.engine;

import dev.toolbus.agent.engine.live.Subscriber;
import dev.toolbus.agent.engine.live.Waiter;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.Decision;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Loop;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Schemas;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The runs in this replica's memory. A run is brought in by an event or a subscriber, and leaves when it has neither.
 */
@Singleton
public class Engine {
    private final Map<UUID, RunActor> runs = new LinkedHashMap<>();
    final Loop loop;
    final Scheduler scheduler;
    final Journal journal;
    final Commands commands;
    final RunListener listener;
    final Fence fence;
    final RunMemory memory;
    private Consumer<RunActor> onDelta = run -> {};

    public Engine(
            Schemas schemas,
            Scheduler scheduler,
            Journal journal,
            Fence fence,
            Commands commands,
            RunListener listener,
            RunMemory memory,
            RunConfig config) {
        this.loop = new Loop(schemas, config.limits());
        this.memory = memory;
        this.scheduler = scheduler;
        this.journal = journal;
        this.fence = fence;
        this.commands = commands;
        this.listener = listener;
    }

    /** Empty if the run's id, turn or idempotency key is taken. The subscriber misses nothing, not even a delta. */
    public Future<Optional<RunState>> create(
            Plan plan, RunStart start, @Nullable String idempotencyKey, @Nullable Subscriber subscriber) {
        long now = scheduler.now();
        Decision first = loop.accept(plan, start, now);
        Append append = new Append(
                first.state(), 1, first.entries(), now, !first.commands().isEmpty(), idempotencyKey);
        return write(append).map(created -> {
            if (!created) {
                return Optional.empty();
            }
            RunActor run = actor(start.id());
            if (subscriber != null) {
                run.subscribers().add(subscriber);
            }
            run.written(append, first.commands());
            return Optional.of(first.state());
        });
    }

    /**
     * Waits out an outage. Fails with a 404 refusal if there is no such run, and as {@link UnreadableRun#orNoRoom} if it
     * cannot be brought into memory.
     */
    public Future<Outcome> deliver(UUID runId, Event event) {
        return deliver(runId, state -> event);
    }

    /** The event is made from the state that it is decided on. A refusal from there fails this delivery alone. */
    public Future<Outcome> deliver(UUID runId, Function<RunState, Event> event) {
        return actor(runId).deliver(event, false);
    }

    /** For an event with so much in it that it is decided on another thread. */
    public Future<Outcome> deliverHeavy(UUID runId, Event event) {
        return actor(runId).deliver(state -> event, true);
    }

    /** Empty if the run was cancelled without being read: that must work whatever is wrong with it. */
    public Future<Optional<RunState>> cancel(UUID runId) {
        return deliver(runId, new Event.Cancelled())
                .map(outcome -> Optional.of(outcome.state()))
                .recover(failure -> UnreadableRun.orNoRoom(failure)
                        ? journal.cancelUnread(runId, scheduler.now()).map(Optional.empty())
                        : Future.failedFuture(failure));
    }

    /** Brings the run into memory, and gives it as it is stored now. Fails as {@link #deliver} does. */
    public Future<RunState> load(UUID runId) {
        Waiter waiter = new Waiter(state -> true);
        subscribe(runId, waiter);
        return waiter.reached();
    }

    public void subscribe(UUID runId, Subscriber subscriber) {
        RunActor run = actor(runId);
        run.subscribers().addAfterRead(subscriber);
        run.refresh();
    }

    /** Tells of each run whose model has sent a delta to this replica. */
    public void onDelta(Consumer<RunActor> hear) {
        onDelta = hear;
    }

    /**
     * Idle runs become rows again, though one with subscribers stays in memory. Gives those that must now be taken out
     * of the outbox.
     */
    public List<Replayed> park(List<RunActor> idle) {
        List<Replayed> parked = new ArrayList<>();
        for (RunActor run : idle) {
            run.leaveOutbox().ifPresent(parked::add);
            if (run.subscribers().isEmpty()) {
                forget(run);
            }
        }
        return parked;
    }

    public Optional<RunActor> find(UUID runId) {
        return Optional.ofNullable(runs.get(runId));
    }

    public List<RunActor> all() {
        return List.copyOf(runs.values());
    }

    public int size() {
        return runs.size();
    }

    public static Refusal noSuchRun(String id) {
        return Refusal.notFound(
                "There is no run %s. GET /v1/runs lists those that you may see.".formatted(Refusal.quote(id)));
    }

    Future<Boolean> write(Append append) {
        return fence.guard(lease -> journal.append(lease, append));
    }

    void heardDelta(RunActor run) {
        onDelta.accept(run);
    }

    void forget(RunActor run) {
        if (runs.remove(run.id(), run)) {
            run.memory().release();
        }
    }

    RunActor actor(UUID runId) {
        return runs.computeIfAbsent(runId, id -> new RunActor(id, this));
    }
}
