package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.Turn;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.engine.simulation.Tables.JournalRow;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** As {@code PgJournal}, without its caches: a run is parsed from its rows each time that it is read. */
final class InMemoryJournal implements Journal {
    /** Stands for an error of PostgreSQL that is no outage. */
    static final class RowRefused extends RuntimeException {}

    private static final long PLAN_BYTES = 2000;

    /** A run as one statement saw it. {@code rows} follow the version that the reader had. */
    private record Snapshot(UnreadableRun.Facts facts, int turn, int format, List<JournalRow> rows) {}

    private final World world;
    private final Tables tables;
    private final Connection database;
    private final Scheduler scheduler;
    private final RunMemory memory;
    private final int maxResultChars;

    InMemoryJournal(
            World world, Tables tables, Connection database, Scheduler scheduler, RunMemory memory, RunConfig config) {
        this.world = world;
        this.tables = tables;
        this.database = database;
        this.scheduler = scheduler;
        this.memory = memory;
        this.maxResultChars = config.maxResultChars();
    }

    @Override
    public Future<Boolean> append(int lease, Append append) {
        UUID id = append.state().start().id();
        if (append.version() > 1 && world.fault(Occurrence.ROW_REFUSED, 0.03, id)) {
            tables.get(id).refusedARow = true;
            return scheduler.pause(1).compose(passed -> Future.failedFuture(new RowRefused()));
        }
        String entries = JournalFormat.write(append.entries());
        // A row waits for its batch, so statements that are asked for later may overtake it.
        return scheduler
                .pause(world.between(0, 2))
                .compose(batched -> database.inOrder(() -> tables.append(lease, append, entries)));
    }

    @Override
    public Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known, RunMemory.Allotment allotment) {
        return database.query(() -> tables.find(runId).map(run -> snapshot(run, known == null ? 0 : known.version())))
                .compose(found -> found.isEmpty()
                        ? Future.succeededFuture(Optional.empty())
                        : replay(found.get(), known, allotment).map(Optional::of));
    }

    @Override
    public Future<List<Turn>> turnsBefore(UUID conversationId, int turn) {
        return database.query(() -> snapshot(tables.conversation(conversationId).get(turn - 2), 0))
                .compose(run -> {
                    RunMemory.Allotment reading = memory.allot().force();
                    return replay(run, null, reading)
                            .map(read -> List.of(new Turn(
                                    run.turn(),
                                    read.state().messages().stream()
                                            .map(message -> Prompt.cut(message, maxResultChars))
                                            .toList(),
                                    Prompt.afterTurn(read.state()))))
                            .andThen(done -> reading.release());
                });
    }

    @Override
    public Future<Void> cancelUnread(UUID runId, long now) {
        return database.update(() -> tables.cancelUnread(tables.get(runId), now));
    }

    @Override
    public Future<String> store(Plan plan) {
        return database.query(plan::agent);
    }

    private static Snapshot snapshot(RunRow run, int afterVersion) {
        List<JournalRow> rows = new ArrayList<>(run.journal.subList(afterVersion, run.journal.size()));
        if (run.damaged > afterVersion) {
            rows.set(run.damaged - afterVersion - 1, new JournalRow(0, "[{\"type\":\"unheard_of\"}]"));
        }
        RunStart start = run.start;
        UnreadableRun.Facts facts = new UnreadableRun.Facts(
                start.id(),
                start.conversationId(),
                start.parent() == null ? null : start.parent().runId(),
                start.team(),
                start.planId(),
                run.latest.status(),
                "",
                run.latest.acceptedAt(),
                run.latest.endedAt());
        return new Snapshot(facts, start.turn(), run.format, rows);
    }

    private Future<Replayed> replay(Snapshot run, @Nullable Replayed known, RunMemory.Allotment allotment) {
        return Scheduler.attempt(() -> {
                    if (run.format() > JournalFormat.LATEST) {
                        throw UnreadableRun.ofLaterFormat(run.facts(), run.format());
                    }
                    long bytes = run.rows().stream()
                            .mapToLong(row -> row.entries().length())
                            .sum();
                    allotment.require(run.facts().team(), Weight.PER_BYTE_OF_JSON * bytes);
                    return scheduler.offloadIf(bytes > Tools.LARGE_CHARS, () -> fold(known, run.rows()));
                })
                .recover(failure -> Future.failedFuture(
                        failure instanceof Refusal ? failure : new UnreadableRun(run.facts(), "it is damaged.")));
    }

    private static Replayed fold(@Nullable Replayed known, List<JournalRow> rows) {
        Replayed run = known;
        for (JournalRow row : rows) {
            List<Entry> entries = JournalFormat.read(row.entries());
            if (run == null) {
                RunStart start = ((Entry.Accepted) entries.get(0)).start();
                run = new Replayed(new RunState(Agents.plan(start.planId()), start), 0, PLAN_BYTES);
            }
            run = new Replayed(run.state().replay(entries, row.at()), run.version() + 1, run.planBytes());
        }
        return Objects.requireNonNull(run);
    }
}
