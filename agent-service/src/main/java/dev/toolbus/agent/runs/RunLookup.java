package dev.toolbus.agent.runs;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.journal.PgRunIndex;
import dev.toolbus.agent.store.journal.RunSummary;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads runs for a caller, who sees only those of their team. */
@Singleton
class RunLookup {
    private final Availability availability;
    private final Journal journal;
    private final PgRunIndex index;

    RunLookup(Availability availability, Journal journal, PgRunIndex index) {
        this.availability = availability;
        this.journal = journal;
        this.index = index;
    }

    Future<RunState> visible(Caller caller, String id) {
        UUID runId = RunIds.parse(id).orElseThrow(() -> Engine.noSuchRun(id));
        availability.requireStorage();
        return journal.read(runId, null)
                .map(found -> found.map(Replayed::state)
                        .filter(run -> caller.sees(run.start().team()))
                        .orElseThrow(() -> Engine.noSuchRun(id)));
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
