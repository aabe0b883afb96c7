package dev.toolbus.agent.runs;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.journal.Eraser;
import dev.toolbus.agent.store.journal.PgRunIndex;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** A conversation is the runs that share its id, in turn. It has no rows of its own. */
@Singleton
public class Conversations {
    /** A step is here once all its calls have results, so a provider accepts {@code messages} at any moment. */
    public record Conversation(UUID id, List<ChatMessage> messages) {}

    public record ConversationSummary(UUID id, String agent, String team, String title, Instant createdAt) {}

    private final EngineThread thread;
    private final Availability availability;
    private final RunLookup lookup;
    private final PgRunIndex index;
    private final Journal journal;
    private final Eraser eraser;

    Conversations(
            EngineThread thread,
            Availability availability,
            RunLookup lookup,
            PgRunIndex index,
            Journal journal,
            Eraser eraser) {
        this.thread = thread;
        this.availability = availability;
        this.lookup = lookup;
        this.index = index;
        this.journal = journal;
        this.eraser = eraser;
    }

    public Uni<Conversation> get(Caller caller, String id) {
        return thread.call(() -> visible(caller, id).compose(found -> journal.history(found, Integer.MAX_VALUE)))
                .map(messages -> new Conversation(
                        id(id), messages.stream().map(ChatMessage::of).toList()));
    }

    public Uni<Page<ConversationSummary>> list(Caller caller, Slice slice) {
        return thread.call(() -> lookup.list(caller, null, null, null, true, slice))
                .map(firstRuns -> new Page<>(
                        firstRuns.items().stream()
                                .map(run -> new ConversationSummary(
                                        run.conversationId(), run.agent(), run.team(), run.input(), run.createdAt()))
                                .toList(),
                        firstRuns.nextCursor()));
    }

    public Uni<Void> delete(Caller caller, String id) {
        return thread.call(() -> visible(caller, id)
                .compose(found -> eraser.erase(List.of(found)))
                .compose(deleted -> deleted > 0
                        ? Future.succeededFuture()
                        : visible(caller, id)
                                .compose(busy -> Future.failedFuture(Refusal.conflict(
                                        "Conversation %s has a run that has not ended. Cancel it first."
                                                .formatted(busy))))));
    }

    static UUID id(String text) {
        return RunIds.parse(text).orElseThrow(() -> unknown(text));
    }

    static Refusal unknown(String id) {
        return Refusal.notFound(
                "There is no conversation %s. Use the conversation_id of an earlier run; a run without one begins a new conversation."
                        .formatted(Refusal.quote(id)));
    }

    private Future<UUID> visible(Caller caller, String text) {
        UUID id = id(text);
        availability.requireStorage();
        return index.lastTurn(id)
                .map(last -> last.filter(turn -> caller.sees(turn.team()))
                        .map(turn -> id)
                        .orElseThrow(() -> unknown(text)));
    }
}
