package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.Turn;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.journal.Plan;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The journal in PostgreSQL. */
@Singleton
class PgJournal implements Journal {
    private final JournalWriter writer;
    private final JournalReader reader;
    private final TurnReader turns;
    private final PlanStore plans;

    PgJournal(JournalWriter writer, JournalReader reader, TurnReader turns, PlanStore plans) {
        this.writer = writer;
        this.reader = reader;
        this.turns = turns;
        this.plans = plans;
    }

    @Override
    public Future<Boolean> append(int lease, Append append) {
        return writer.append(lease, append);
    }

    @Override
    public Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known, RunMemory.Allotment memory) {
        return reader.read(runId, known, memory);
    }

    @Override
    public Future<List<Turn>> turnsBefore(UUID conversationId, int turn) {
        return turns.before(conversationId, turn);
    }

    @Override
    public Future<Void> cancelUnread(UUID runId, long now) {
        return writer.cancelUnread(runId, now);
    }

    @Override
    public Future<String> store(Plan plan) {
        return plans.idOf(plan);
    }
}
