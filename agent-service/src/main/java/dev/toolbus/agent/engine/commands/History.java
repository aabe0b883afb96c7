package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.Turn;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.Weight;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * A conversation's earlier turns, as far back as a model's context can reach. Older turns are never read.
 *
 * @param complete it goes back to the first turn
 */
record History(List<Message> messages, boolean complete) {
    private static final History NONE = new History(List.of(), true);

    static Future<History> before(RunStart run, long windowTokens, Journal journal, Scheduler scheduler) {
        if (run.turn() == 1) {
            return Future.succeededFuture(NONE);
        }
        Reading reading = new Reading(run.turn(), windowTokens);
        return scheduler
                .loop(() -> journal.turnsBefore(run.conversationId(), reading.oldest)
                        .compose(turns -> scheduler.offloadIf(isHeavy(turns), () -> reading.add(turns))))
                .map(done -> new History(List.copyOf(reading.messages), reading.oldest == 1));
    }

    private static boolean isHeavy(List<Turn> turns) {
        return turns.stream().mapToLong(turn -> Weight.of(turn.messages())).sum() > Weight.HEAVY;
    }

    private static final class Reading {
        private final long windowTokens;
        private final Deque<Message> messages = new ArrayDeque<>();
        private int oldest;
        private long leastTokens;
        private long tokens;

        Reading(int turn, long windowTokens) {
            this.oldest = turn;
            this.windowTokens = windowTokens;
        }

        /** True if an older turn could still be shown. Results that the window would leave out are not kept. */
        boolean add(List<Turn> newestFirst) {
            for (Turn turn : newestFirst) {
                // A turn keeps all its results or none, so that the window cuts where it would have with them all.
                boolean pastWindow = tokens > windowTokens;
                turn.closing().ifPresent(messages::addFirst);
                for (int i = turn.messages().size() - 1; i >= 0; i--) {
                    Message message = turn.messages().get(i);
                    Message shortest = ContextWindow.shortest(message);
                    leastTokens += ContextWindow.tokens(shortest);
                    tokens += pastWindow ? 0 : ContextWindow.tokens(message);
                    messages.addFirst(pastWindow ? shortest : message);
                }
                oldest = turn.number();
                if (leastTokens > windowTokens) {
                    return false;
                }
            }
            return oldest > 1 && !newestFirst.isEmpty();
        }
    }
}
