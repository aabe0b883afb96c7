package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.StoredOutput;
import java.util.ArrayList;
import java.util.List;

/**
 * Chooses what a model is shown of a conversation that is too long for it. It gives up, oldest first and only as many
 * as it must: the results of earlier turns, earlier turns, the results of this turn's earlier steps, and those steps.
 * Instructions, the last question and the last step always stay, and a call never parts from its result.
 */
public final class ContextWindow {
    static final String LEFT_OUT = "[This result was left out to save space.]";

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
    public static List<Message> fit(List<Message> conversation, long budgetTokens) {
        long excess = tokens(conversation) - budgetTokens;
        return excess <= 0 ? conversation : new ContextWindow(conversation, excess).shrunk();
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

    private List<Message> shrunk() {
        int question = last(Message.User.class);
        int lastStep = last(Message.Assistant.class);
        blankResults(0, question);
        drop(0, question, Message.User.class);
        blankResults(question + 1, lastStep);
        drop(question + 1, lastStep, Message.Assistant.class);

        List<Message> kept = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            if (!dropped[i]) {
                kept.add(messages.get(i));
            }
        }
        return kept;
    }

    private void blankResults(int from, int to) {
        for (int i = from; i < to && excess > 0; i++) {
            if (messages.get(i) instanceof Message.ToolResult result) {
                messages.set(i, shortest(result));
                excess -= tokens(result) - tokens(messages.get(i));
            }
        }
    }

    /** Drops whole groups, each of which runs from one {@code head} to the next. */
    private void drop(int from, int to, Class<? extends Message> head) {
        for (int i = from; i < to; i++) {
            Message message = messages.get(i);
            if (excess <= 0 && (i == from || head.isInstance(message))) {
                return;
            }
            if (!(message instanceof Message.Instructions)) {
                dropped[i] = true;
                excess -= tokens(message);
            }
        }
    }

    private int last(Class<? extends Message> kind) {
        int i = messages.size() - 1;
        while (i >= 0 && !kind.isInstance(messages.get(i))) {
            i--;
        }
        return i;
    }
}
