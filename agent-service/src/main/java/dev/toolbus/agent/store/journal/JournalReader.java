package dev.toolbus.agent.store.journal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.engine.memory.Heap;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Replays journals: small ones at once, and others a page at a time, away from the engine's thread. */
@Singleton
class JournalReader {
    private static final String RUN = StoredRun.select("select * from orchestrator.runs where id = $2", "r.id");
    private static final String PAGE = """
            select version, at, entries from (
                select version, at, entries, sum(octet_length(entries)) over (order by version) - octet_length(entries) as before
                from orchestrator.journal where run_id = $1 and version > $2 order by version limit 500) rows
            where before < 262144 order by version""";

    private final Database database;
    private final PlanStore plans;
    private final Scheduler scheduler;
    private final UnreadableLog unreadable;
    private final long largestRun;
    /** Of long journals, so that a run which leaves memory at each step is not read from its start at each step. */
    private final Cache<UUID, Replayed> recent;

    JournalReader(
            Database database,
            PlanStore plans,
            Scheduler scheduler,
            UnreadableLog unreadable,
            Heap heap,
            RunConfig config) {
        this.database = database;
        this.plans = plans;
        this.scheduler = scheduler;
        this.unreadable = unreadable;
        this.largestRun = Math.max(heap.largestRun(), 2 * config.limits().maxBytes());
        this.recent = Caffeine.newBuilder()
                .executor(Runnable::run)
                .expireAfterAccess(Duration.ofMinutes(10))
                .maximumWeight(heap.cache())
                .<UUID, Replayed>weigher((id, run) -> Math.toIntExact(
                        Math.min(Integer.MAX_VALUE, run.state().totals().bytes() + run.planBytes())))
                .build();
    }

    Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known, RunMemory.Allotment memory) {
        Replayed from = known == null ? recent.getIfPresent(runId) : known;
        return database.query(RUN, Tuple.of(from == null ? 0 : from.version(), runId))
                .map(StoredRun::of)
                .compose(found -> {
                    if (found.isEmpty() || (from != null && found.get(0).version() < from.version())) {
                        recent.invalidate(runId);
                        return found.isEmpty() || known != null
                                ? Future.succeededFuture(Optional.empty())
                                : read(runId, null, memory);
                    }
                    if (known == null && from != null) {
                        memory.require(
                                from.state().start().team(),
                                from.state().totals().bytes());
                    }
                    return replay(found.get(0), from, memory)
                            .map(run -> {
                                if (known == null && run.state().totals().bytes() > Weight.HEAVY) {
                                    recent.put(runId, run);
                                }
                                return Optional.of(run);
                            })
                            .recover(failure -> Refusal.isGone(failure)
                                    ? Future.succeededFuture(Optional.empty())
                                    : Future.failedFuture(failure));
                });
    }

    /** Whatever is wrong with the stored run fails this as {@link UnreadableRun}. */
    Future<Replayed> replay(StoredRun run, @Nullable Replayed from, RunMemory.Allotment memory) {
        return Scheduler.attempt(() -> {
                    if (run.format() > JournalFormat.LATEST) {
                        throw UnreadableRun.ofLaterFormat(run.facts(), run.format());
                    }
                    unreadable.refuseIfTooLarge(run.facts(), largestRun);
                    memory.require(run.facts().team(), Weight.PER_BYTE_OF_JSON * run.bytes());
                    Folding folding = new Folding(run, from, memory);
                    return (run.isSmall() ? folding.add(run.rows()) : scheduler.loop(folding::addPage))
                            .map(done -> folding.result());
                })
                .recover(failure -> Future.failedFuture(
                        failure instanceof Refusal ? failure : unreadable.report(run.facts(), failure)));
    }

    private final class Folding {
        private final StoredRun run;
        private final RunMemory.Allotment memory;
        private @Nullable Replayed soFar;

        Folding(StoredRun run, @Nullable Replayed from, RunMemory.Allotment memory) {
            this.run = run;
            this.soFar = from;
            this.memory = memory;
        }

        Replayed result() {
            return Objects.requireNonNull(soFar);
        }

        /** True if there is another. */
        Future<Boolean> addPage() {
            UUID id = run.facts().id();
            return database.list(
                            PAGE,
                            Tuple.of(id, soFar == null ? 0 : soFar.version()),
                            row -> StoredRun.JournalRow.of(row, 0))
                    .compose(rows -> rows.isEmpty() ? Future.failedFuture(Engine.noSuchRun(id.toString())) : add(rows))
                    .map(added -> {
                        if (result().state().totals().bytes() > largestRun) {
                            throw unreadable.tooLarge(run.facts(), largestRun);
                        }
                        return result().version() < run.version();
                    });
        }

        Future<Void> add(List<StoredRun.JournalRow> rows) {
            return scheduler
                    .offloadIf(
                            !run.isSmall(),
                            () -> rows.stream()
                                    .map(row -> JournalFormat.read(row.entries()))
                                    .toList())
                    .compose(parsed -> start(parsed)
                            .compose(start -> scheduler.offloadIf(!run.isSmall(), () -> fold(start, rows, parsed))))
                    .map(folded -> soFar = folded)
                    .mapEmpty();
        }

        private Future<Replayed> start(List<List<Entry>> parsed) {
            if (soFar != null) {
                return Future.succeededFuture(soFar);
            }
            RunStart start = ((Entry.Accepted) parsed.get(0).get(0)).start();
            return plans.get(start.planId(), bytes -> memory.require(start.team(), bytes))
                    .map(plan -> new Replayed(new RunState(plan.plan(), start), 0, plan.ownBytes()));
        }
    }

    private static Replayed fold(Replayed start, List<StoredRun.JournalRow> rows, List<List<Entry>> parsed) {
        RunState state = start.state();
        for (int i = 0; i < rows.size(); i++) {
            state = state.replay(parsed.get(i), rows.get(i).at());
        }
        return new Replayed(state, start.version() + rows.size(), start.planBytes());
    }
}
