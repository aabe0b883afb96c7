package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.RunIds;
import dev.toolbus.agent.engine.Turn;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.journal.Eraser;
import dev.toolbus.agent.store.journal.PgRunIndex;
import dev.toolbus.agent.store.journal.TurnReader;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A conversation is the runs that share its id, in turn. It has no rows of its own. */
@Singleton
public class Conversations {
    /** The weight at which a page ends early. */
    private static final long PAGE_BYTES = 4 << 20;

    /**
     * A step is here once all its calls have results, so a provider accepts {@code messages} at any moment. A page holds
     * whole turns, and {@code nextCursor} is null on the last.
     */
    public record Conversation(
            UUID id,
            List<ChatMessage> messages,

            @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable
            String nextCursor) {}

    public record ConversationSummary(UUID id, String agent, String team, String title, Instant createdAt) {}

    private final EngineThread thread;
    private final Availability availability;
    private final RunLookup lookup;
    private final PgRunIndex index;
    private final TurnReader turns;
    private final RunMemory memory;
    private final Eraser eraser;
    private final long maxBytes;

    Conversations(
            EngineThread thread,
            Availability availability,
            RunLookup lookup,
            PgRunIndex index,
            TurnReader turns,
            RunMemory memory,
            Eraser eraser,
            RunConfig config) {
        this.thread = thread;
        this.availability = availability;
        this.lookup = lookup;
        this.index = index;
        this.turns = turns;
        this.memory = memory;
        this.eraser = eraser;
        this.maxBytes = config.limits().maxBytes();
    }

    /** With no {@code slice}, all of it. The slice's limit counts turns. */
    public Uni<Conversation> get(Caller caller, String id, @Nullable Slice slice) {
        int after = slice == null ? 0 : slice.after();
        return thread.call(() -> visible(caller, id).compose(last -> {
            int upTo = slice == null ? last.turn() : (int) Math.min(last.turn(), (long) after + slice.limit());
            Reading reading = new Reading(id(id), last.team(), after, upTo, slice != null);
            return thread.loop(reading::readMore)
                    .andThen(done -> reading.allotment.release())
                    .compose(done -> thread.offloadIf(reading.bytes > Weight.HEAVY, () -> reading.page(last.turn())));
        }));
    }

    private final class Reading {
        private final UUID id;
        private final String team;
        private final int upTo;
        private final boolean paged;
        private final RunMemory.Allotment allotment = memory.allot().forceUpTo(Weight.HEAVY);
        private final List<Message> messages = new ArrayList<>();
        private int turn;
        private long bytes;

        Reading(UUID id, String team, int after, int upTo, boolean paged) {
            this.id = id;
            this.team = team;
            this.turn = after;
            this.upTo = upTo;
            this.paged = paged;
        }

        Future<Boolean> readMore() {
            if (turn >= upTo || (paged && bytes > PAGE_BYTES)) {
                return Future.succeededFuture(false);
            }
            if (bytes > maxBytes) {
                throw Refusal.invalid(
                        "limit",
                        "Conversation %s is too large for one reply. Read it in pages: add ?limit=100, and follow next_cursor."
                                .formatted(id));
            }
            return turns.after(id, turn, upTo - turn).map(read -> {
                for (Turn next : read) {
                    long weight = Weight.of(next.messages());
                    allotment.require(team, weight);
                    bytes += weight;
                    messages.addAll(next.messages());
                    turn = next.number();
                }
                return !read.isEmpty();
            });
        }

        Conversation page(int lastTurn) {
            return new Conversation(
                    id,
                    messages.stream().map(ChatMessage::of).toList(),
                    turn < lastTurn ? Integer.toString(turn) : null);
        }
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
                .compose(last -> eraser.erase(List.of(id(id))))
                .compose(deleted -> deleted > 0
                        ? Future.succeededFuture()
                        : visible(caller, id)
                                .compose(busy -> Future.failedFuture(Refusal.conflict(
                                        "Conversation %s has a run that has not ended. Cancel it first."
                                                .formatted(id(id)))))));
    }

    static UUID id(String text) {
        return RunIds.parse(text).orElseThrow(() -> unknown(text));
    }

    static Refusal unknown(String id) {
        return Refusal.notFound(
                "There is no conversation %s. Use the conversation_id of an earlier run; a run without one begins a new conversation."
                        .formatted(Refusal.quote(id)));
    }

    private Future<PgRunIndex.LastTurn> visible(Caller caller, String text) {
        UUID id = id(text);
        availability.requireStorage();
        return index.lastTurn(id)
                .map(last -> last.filter(turn -> caller.sees(turn.team())).orElseThrow(() -> unknown(text)));
    }
}
