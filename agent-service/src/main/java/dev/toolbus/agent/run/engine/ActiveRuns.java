package dev.toolbus.agent.run.engine;

import dev.toolbus.agent.loop.Decision;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Loop;
import dev.toolbus.agent.loop.Plan;
import dev.toolbus.agent.loop.RunStart;
import dev.toolbus.agent.loop.RunState;
import dev.toolbus.agent.loop.Schemas;
import dev.toolbus.agent.run.journal.Append;
import dev.toolbus.agent.run.journal.Holds;
import dev.toolbus.agent.run.journal.JournalReader;
import dev.toolbus.agent.run.journal.JournalWriter;
import dev.toolbus.agent.run.journal.RunThread;
import dev.toolbus.agent.support.Refusal;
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
public class ActiveRuns {
    private final Map<UUID, ActiveRun> runs = new HashMap<>();
    private final Loop loop;
    private final RunThread thread;
    private final JournalReader reader;
    private final JournalWriter writer;
    private final Holds holds;
    private final Commands commands;
    private final Reporter reporter;

    ActiveRuns(
            Schemas schemas,
            RunThread thread,
            JournalReader reader,
            JournalWriter writer,
            Holds holds,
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
            Plan plan, RunStart start, @Nullable String idempotencyKey, @Nullable Watcher watcher) {
        long now = System.currentTimeMillis();
        Decision first = loop.accept(plan, start, now);
        Append append = new Append(
                first.state(), 1, first.entries(), now, !first.commands().isEmpty(), idempotencyKey);
        return writer.append(append).map(created -> {
            if (!created) {
                return Optional.empty();
            }
            ActiveRun run = active(start.id());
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

    Future<Outcome> deliver(UUID runId, Function<RunState, Event> event) {
        return active(runId).deliver(event);
    }

    public void watch(UUID runId, Watcher watcher) {
        ActiveRun run = active(runId);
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
    void park(List<ActiveRun> idle) {
        List<JournalReader.Replayed> held = new ArrayList<>();
        for (ActiveRun run : idle) {
            run.dropHold().ifPresent(held::add);
            if (run.audience().isEmpty()) {
                forget(run);
            }
        }
        if (!held.isEmpty()) {
            holds.release(held);
        }
    }

    void forget(ActiveRun run) {
        runs.remove(run.id(), run);
    }

    Optional<ActiveRun> find(UUID runId) {
        return Optional.ofNullable(runs.get(runId));
    }

    Collection<ActiveRun> all() {
        return List.copyOf(runs.values());
    }

    private ActiveRun active(UUID runId) {
        return runs.computeIfAbsent(runId, id -> new ActiveRun(id, this));
    }

    Loop loop() {
        return loop;
    }

    RunThread thread() {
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
