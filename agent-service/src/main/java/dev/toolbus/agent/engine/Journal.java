package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Where runs are stored. An outage fails a method with {@link Refusal.Kind#UNAVAILABLE}, which callers may wait out. */
public interface Journal {
    /**
     * False if a rival came first: it wrote this version, or took the new run's id, turn or idempotency key. Fails as
     * an outage if the lease has expired. After an outage, the row may or may not have been stored.
     */
    Future<Boolean> append(int lease, Append append);

    /** Reads only what has been written since {@code known}. Empty if there is no such run. */
    Future<Optional<Replayed>> read(UUID runId, @Nullable Replayed known);

    /** What was said in a conversation before that turn. */
    Future<List<Message>> history(UUID conversationId, int turn);

    /** The plan is stored by the time its id is given. */
    Future<String> store(Plan plan);
}
