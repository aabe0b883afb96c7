package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.StoredOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * Chooses what a model is shown of a conversation that is too long for it. It gives up earlier turns before this turn's
 * earlier steps, and of each the oldest results first. Instructions, the last question and the last step always stay, and a
 * call never parts from its result.
 *
 * <p>A provider's cache holds only while the prompt's start is unchanged, so more is given up than must be, and rarely. Of
 * the turns or steps at which a cut would do, the one with the roundest number is taken. That needs no memory, and it
 * stays the choice for many steps.
 */
public final class ContextWindow {
    /** The numbers of the last question in its conversation, and of the last step in its run. */
    public record Position(int turn, int step) {}

    public static final String LEFT_OUT = "[This result was left out to save space.]";

    private static final int ASCII_PER_TOKEN = 3;
    private static final int TOKENS_PER_MESSAGE = 4;

    private final List<Message> messages;
    private final boolean[] dropped;
    private long excess;

    private ContextWindow(List<Message> conversation, long excess) {
        this.messages = new ArrayList<>(conversation);
        this.dropped = new boolean[conversation.size()];
        this.excess = excess;
    }

    /** If even the part that always stays is over the budget, that part is returned. */
    public static List<Message> fit(List<Message> conversation, long budgetTokens, Position position) {
        long excess = tokens(conversation) - budgetTokens;
        return excess <= 0 ? conversation : new ContextWindow(conversation, excess).shrunk(position);
    }

    public static long tokens(List<Message> conversation) {
        return conversation.stream().mapToLong(ContextWindow::tokens).sum();
    }

    /** An estimate on the high side for English, and about right for JSON. Each model has its own tokenizer. */
    public static long tokens(String text) {
        long ascii = 0;
        for (int i = 0; i < text.length(); i++) {
            ascii += text.charAt(i) < 0x80 ? 1 : 0;
        }
        return (ascii + ASCII_PER_TOKEN - 1) / ASCII_PER_TOKEN + text.length() - ascii;
    }

    /** The message as it is shown when space is short. */
    public static Message shortest(Message message) {
        if (message instanceof Message.ToolResult result
                && (result.stored() != null || tokens(result.text()) > tokens(LEFT_OUT))) {
            return new Message.ToolResult(result.callId(), result.name(), LEFT_OUT);
        }
        return message;
    }

    public static long tokens(Message message) {
        if (message instanceof Message.Assistant assistant) {
            long tokens = tokens(assistant.text())
                    + (assistant.echo() == null ? 0 : tokens(assistant.echo().toString()));
            for (Message.Call call : assistant.calls()) {
                tokens += TOKENS_PER_MESSAGE
                        + tokens(call.name())
                        + tokens(call.arguments().toString());
            }
            return TOKENS_PER_MESSAGE + tokens;
        }
        StoredOutput stored = message instanceof Message.ToolResult result ? result.stored() : null;
        return TOKENS_PER_MESSAGE + tokens(message.text()) + (stored == null ? 0 : stored.excerptTokens());
    }

    private List<Message> shrunk(Position position) {
        int question = last(Message.User.class);
        shrink(0, question, Message.User.class, position.turn());
        shrink(question + 1, last(Message.Assistant.class), Message.Assistant.class, position.step());
        List<Message> kept = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            if (!dropped[i]) {
                kept.add(messages.get(i));
            }
        }
        return kept;
    }

    /** A group runs from one {@code head} to the next, and the one that begins at {@code to} has that number. */
    private void shrink(int from, int to, Class<? extends Message> head, int number) {
        if (excess <= 0 || from >= to) {
            return;
        }
        int[] starts = IntStream.rangeClosed(from, to)
                .filter(i -> i == from || head.isInstance(messages.get(i)))
                .toArray();
        int groups = starts.length - 1;
        long[] whole = sizesFrom(starts, ContextWindow::tokens);
        long[] bare = sizesFrom(starts, message -> tokens(shortest(message)));
        long room = whole[0] - excess;

        // Groups without their results may not fill the room, or each new result would have to go at once.
        IntPredicate fitsBare = group -> bare[group] <= (group == groups - 1 ? room : room * 4 / 5);
        int kept = cut(0, groups, number, fitsBare, group -> bare[group] >= room * 2 / 5);
        long forResults = room - bare[kept];
        int intact = cut(
                kept,
                groups,
                number,
                group -> whole[group] - bare[group] <= forResults,
                group -> whole[group] - bare[group] >= forResults / 2);

        for (int i = from; i < starts[intact]; i++) {
            dropped[i] = i < starts[kept] && !(messages.get(i) instanceof Message.Instructions);
            messages.set(i, shortest(messages.get(i)));
        }
        excess = whole[intact] - bare[intact] - forResults;
    }

    /** For each group, the size of it and of all the groups after it. Instructions are not counted, since they stay. */
    private long[] sizesFrom(int[] starts, ToLongFunction<Message> size) {
        long[] sums = new long[starts.length];
        for (int group = starts.length - 2; group >= 0; group--) {
            sums[group] = sums[group + 1];
            for (Message message : messages.subList(starts[group], starts[group + 1])) {
                sums[group] += message instanceof Message.Instructions ? 0 : size.applyAsLong(message);
            }
        }
        return sums;
    }

    /** The group to cut before: {@code first} if that fits, and otherwise the roundest that fits and keeps enough. */
    private static int cut(int first, int groups, int numberAfter, IntPredicate fits, IntPredicate keepsEnough) {
        int best = first;
        while (best < groups && !fits.test(best)) {
            best++;
        }
        IntUnaryOperator roundness = group -> Integer.numberOfTrailingZeros(numberAfter - groups + group);
        for (int group = best + 1; best > first && group < groups && keepsEnough.test(group); group++) {
            best = roundness.applyAsInt(group) > roundness.applyAsInt(best) ? group : best;
        }
        return best;
    }

    private int last(Class<? extends Message> kind) {
        int i = messages.size() - 1;
        while (i >= 0 && !kind.isInstance(messages.get(i))) {
            i--;
        }
        return i;
    }
}
