package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Providers send empty and repeated call ids, and then refuse them in the next request. */
public final class CallIds {
    /** OpenAI takes 40 characters. An id is also a path segment and appears in logs. */
    private static final Pattern USABLE = Pattern.compile("\\w[\\w.:|=+@-]{0,39}");

    private static final String ALPHABET = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    /** What Mistral demands, and every other provider takes. */
    private static final int MINTED_LENGTH = 9;

    private CallIds() {}

    /** Keeps each id that is usable and new in the conversation, and mints the others. */
    static Reply madeUnique(Reply reply, RunState run, List<Message> history) {
        if (reply.calls().isEmpty()) {
            return reply;
        }
        Set<String> used = new HashSet<>(run.surfaced().keySet());
        collect(history, used);
        collect(run.messages(), used);
        List<ProposedCall> calls = new ArrayList<>();
        for (ProposedCall call : reply.calls()) {
            String id = isUsable(call.id()) ? call.id() : mint();
            while (!used.add(id)) {
                id = mint();
            }
            calls.add(new ProposedCall(id, call.name(), call.arguments(), call.problem(), call.echo()));
        }
        return new Reply(reply.text(), calls, reply.echo(), reply.inputTokens(), reply.outputTokens());
    }

    public static boolean isUsable(String id) {
        return USABLE.matcher(id).matches();
    }

    public static String mint() {
        char[] id = new char[MINTED_LENGTH];
        for (int i = 0; i < id.length; i++) {
            id[i] = ALPHABET.charAt(ThreadLocalRandom.current().nextInt(ALPHABET.length()));
        }
        return new String(id);
    }

    private static void collect(List<Message> messages, Set<String> ids) {
        for (Message message : messages) {
            if (message instanceof Message.ToolResult result) {
                ids.add(result.callId());
            }
        }
    }
}
