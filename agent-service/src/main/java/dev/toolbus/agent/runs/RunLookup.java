package dev.toolbus.agent.runs;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.UnreadableRun;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.journal.PgRunIndex;
import dev.toolbus.agent.store.journal.RunSummary;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads runs for a caller, who sees only those of their team. */
@Singleton
class RunLookup {
    private static final long RETRY_MS = 200;
    private static final int MAX_ATTEMPTS = 50;

    private final Scheduler scheduler;
    private final RunMemory memory;
    private final Availability availability;
    private final Journal journal;
    private final PgRunIndex index;

    RunLookup(Scheduler scheduler, RunMemory memory, Availability availability, Journal journal, PgRunIndex index) {
        this.scheduler = scheduler;
        this.memory = memory;
        this.availability = availability;
        this.journal = journal;
        this.index = index;
    }

    Future<RunState> visible(Caller caller, String id) {
        UUID runId = parse(id);
        return read(runId)
                // Why a run cannot be read is for its own team to know.
                .recover(failure -> UnreadableRun.orNoRoom(failure)
                        ? summary(caller, id).compose(visible -> Future.failedFuture(failure))
                        : Future.failedFuture(failure))
                .map(found ->
                        found.filter(run -> caller.sees(run.start().team())).orElseThrow(() -> Engine.noSuchRun(id)));
    }

    /** Needs only the run's row. */
    Future<RunSummary> summary(Caller caller, String id) {
        UUID runId = parse(id);
        return index.find(runId)
                .map(found -> found.filter(run -> caller.sees(run.team())).orElseThrow(() -> Engine.noSuchRun(id)));
    }

    /** A small run is always read. A large one waits a while for its team to have room. */
    Future<Optional<RunState>> read(UUID runId) {
        return read(runId, 1);
    }

    private Future<Optional<RunState>> read(UUID runId, int attempt) {
        RunMemory.Allotment reading = memory.allot().forceUpTo(Weight.HEAVY);
        return journal.read(runId, null, reading)
                .andThen(done -> reading.release())
                .map(found -> found.map(Replayed::state))
                .recover(failure -> Refusal.isOverLimit(failure) && attempt < MAX_ATTEMPTS
                        ? scheduler.pause(RETRY_MS).compose(later -> read(runId, attempt + 1))
                        : Future.failedFuture(failure));
    }

    private UUID parse(String id) {
        UUID runId = RunIds.parse(id).orElseThrow(() -> Engine.noSuchRun(id));
        availability.requireStorage();
        return runId;
    }

    Future<Page<RunSummary>> list(
            Caller caller,
            @Nullable String agent,
            @Nullable RunStatus status,
            @Nullable UUID conversation,
            boolean firstTurnsOnly,
            Slice slice) {
        String team = caller.role() == Role.ADMIN ? null : caller.team();
        String storableAgent = agent == null ? null : agent.replace('\0', ' ');
        PgRunIndex.Filter filter = new PgRunIndex.Filter(team, storableAgent, status, conversation, firstTurnsOnly);
        String cursor = slice.cursor();
        UUID before = cursor == null ? null : RunIds.parse(cursor).orElseThrow(slice::foreignCursor);
        availability.requireStorage();
        return index.list(filter, before, slice.limit() + 1)
                .map(found -> slice.page(found, run -> run.id().toString()));
    }
}
