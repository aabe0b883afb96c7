package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.Append;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.loop.journal.Message;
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
    private final PlanStore plans;

    PgJournal(JournalWriter writer, JournalReader reader, PlanStore plans) {
        this.writer = writer;
        this.reader = reader;
        this.plans = plans;
    }

    @Override
    public Future<Boolean> append(int lease, Append append) {
        return writer.append(lease, append);
    }

    @Override
    public Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known) {
        return reader.read(runId, known);
    }

    @Override
    public Future<List<Message>> history(UUID conversationId, int turn) {
        return reader.history(conversationId, turn);
    }

    @Override
    public Future<String> store(Plan plan) {
        return plans.idOf(plan);
    }
}
