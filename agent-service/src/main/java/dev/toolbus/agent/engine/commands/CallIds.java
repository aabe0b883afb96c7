package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;

/** Providers send empty and repeated call ids, and then refuse them in the next request. */
public final class CallIds {
    /** OpenAI takes 40 characters. An id is also a path segment and appears in logs. */
    private static final Pattern USABLE = Pattern.compile("\\w[\\w.:|=+@-]{0,39}");

    private static final String ALPHABET = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    /** What Mistral demands, and every other provider takes. Its 53 random bits do not collide in a conversation. */
    private static final int MINTED_LENGTH = 9;

    private final Set<String> earlier = new HashSet<>();
    private final boolean complete;

    CallIds(History history) {
        for (Message message : history.messages()) {
            if (message instanceof Message.ToolResult result) {
                earlier.add(result.callId());
            }
        }
        this.complete = history.complete();
    }

    /**
     * Keeps each id that is usable and new in the conversation, and mints the others. In a conversation that is longer
     * than what was read of it, no id is known to be new.
     */
    Reply madeUnique(Reply reply, RunState run, RandomGenerator random) {
        if (reply.calls().isEmpty()) {
            return reply;
        }
        Set<String> free = new HashSet<>();
        if (complete) {
            reply.calls().stream()
                    .map(ProposedCall::id)
                    .filter(CallIds::isUsable)
                    .forEach(free::add);
            free.removeIf(id -> earlier.contains(id) || run.surfaced().containsKey(id));
            for (int i = run.messages().size() - 1; i >= 0 && !free.isEmpty(); i--) {
                if (run.messages().get(i) instanceof Message.ToolResult result) {
                    free.remove(result.callId());
                }
            }
        }
        List<ProposedCall> calls = new ArrayList<>();
        for (ProposedCall call : reply.calls()) {
            String id = free.remove(call.id()) ? call.id() : mint(random);
            calls.add(new ProposedCall(id, call.name(), call.arguments(), call.problem(), call.echo()));
        }
        return reply.withCalls(calls);
    }

    public static boolean isUsable(String id) {
        return USABLE.matcher(id).matches();
    }

    public static String mint(RandomGenerator random) {
        char[] id = new char[MINTED_LENGTH];
        for (int i = 0; i < id.length; i++) {
            id[i] = ALPHABET.charAt(random.nextInt(ALPHABET.length()));
        }
        return new String(id);
    }
}
