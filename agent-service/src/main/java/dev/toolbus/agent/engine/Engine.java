package dev.toolbus.agent.engine;

import dev.toolbus.agent.engine.commands.Commands;
import dev.toolbus.agent.engine.live.Subscriber;
import dev.toolbus.agent.loop.Decision;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Loop;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Schemas;
import dev.toolbus.agent.store.journal.JournalReader;
import dev.toolbus.agent.store.journal.JournalWriter;
import dev.toolbus.agent.store.journal.Outbox;
import dev.toolbus.agent.telemetry.Reporter;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The runs in this replica's memory. A run is brought in by an event or a watcher, and leaves when it has neither. */
@Singleton
public class Engine {
    private final Map<UUID, RunActor> runs = new HashMap<>();
    private final Loop loop;
    private final EngineThread thread;
    private final JournalReader reader;
    private final JournalWriter writer;
    private final Outbox holds;
    private final Commands commands;
    private final Reporter reporter;

    Engine(
            Schemas schemas,
            EngineThread thread,
            JournalReader reader,
            JournalWriter writer,
            Outbox holds,
            Commands commands,
            Reporter reporter) {
        this.loop = new Loop(schemas);
        this.thread = thread;
        this.reader = reader;
        this.writer = writer;
        this.holds = holds;
        this.commands = commands;
        this.reporter = reporter;
    }

    /** Empty if the run's id, turn or idempotency key is taken. The watcher misses nothing, not even a delta. */
    public Future<Optional<RunState>> create(
            Plan plan, RunStart start, @Nullable String idempotencyKey, @Nullable Subscriber watcher) {
        long now = System.currentTimeMillis();
        Decision first = loop.accept(plan, start, now);
        Append append = new Append(
                first.state(), 1, first.entries(), now, !first.commands().isEmpty(), idempotencyKey);
        return writer.append(append).map(created -> {
            if (!created) {
                return Optional.empty();
            }
            RunActor run = active(start.id());
            if (watcher != null) {
                run.audience().add(watcher);
            }
            run.written(append, first.commands());
            return Optional.of(first.state());
        });
    }

    /** Waits out an outage. Fails with a 404 refusal if there is no such run. */
    public Future<Outcome> deliver(UUID runId, Event event) {
        return deliver(runId, state -> event);
    }

    public Future<Outcome> deliver(UUID runId, Function<RunState, Event> event) {
        return active(runId).deliver(event);
    }

    public void watch(UUID runId, Subscriber watcher) {
        RunActor run = active(runId);
        run.audience().add(watcher);
        run.refresh();
    }

    public int size() {
        return runs.size();
    }

    public static Refusal noSuchRun(String id) {
        return Refusal.notFound(
                "There is no run %s. GET /v1/runs lists those that you may see.".formatted(Refusal.quote(id)));
    }

    /** Idle runs become rows again; one that is watched stays in memory, but is no longer held. */
    public void park(List<RunActor> idle) {
        List<JournalReader.Replayed> held = new ArrayList<>();
        for (RunActor run : idle) {
            run.dropHold().ifPresent(held::add);
            if (run.audience().isEmpty()) {
                forget(run);
            }
        }
        if (!held.isEmpty()) {
            holds.release(held);
        }
    }

    void forget(RunActor run) {
        runs.remove(run.id(), run);
    }

    public Optional<RunActor> find(UUID runId) {
        return Optional.ofNullable(runs.get(runId));
    }

    public Collection<RunActor> all() {
        return List.copyOf(runs.values());
    }

    private RunActor active(UUID runId) {
        return runs.computeIfAbsent(runId, id -> new RunActor(id, this));
    }

    Loop loop() {
        return loop;
    }

    EngineThread thread() {
        return thread;
    }

    JournalReader reader() {
        return reader;
    }

    JournalWriter writer() {
        return writer;
    }

    Commands commands() {
        return commands;
    }

    Reporter reporter() {
        return reporter;
    }
}
