package dev.toolbus.agent.model.wire;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Message.Assistant;
import dev.toolbus.agent.loop.journal.Message.Instructions;
import dev.toolbus.agent.loop.journal.Message.ToolResult;
import dev.toolbus.agent.loop.journal.Message.User;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Puts messages in the order that the strictest chat templates demand: one system message, then alternating roles. */
final class RoleOrder {
    /** Stands between a result and the next question when a run ended without an answer. */
    private static final Assistant NO_ANSWER = new Assistant("(No answer was written.)", List.of(), null);

    private RoleOrder() {}

    static List<Message> arrange(List<Message> messages, Dialect dialect) {
        List<Message> ordered = new ArrayList<>(messages.size() + 1);
        StringJoiner system = new StringJoiner("\n\n");
        for (Message message : messages) {
            if (message instanceof Instructions instructions
                    && !instructions.text().isBlank()) {
                system.add(instructions.text());
            }
        }
        if (system.length() > 0) {
            ordered.add(
                    dialect.has(Quirk.NO_SYSTEM_ROLE)
                            ? new User(system.toString())
                            : new Instructions(system.toString()));
        }
        for (Message message : messages) {
            if (!(message instanceof Instructions) && !isEmptyReply(message)) {
                append(ordered, message instanceof Message.Note ? new User(message.text()) : message);
            }
        }
        return ordered;
    }

    private static boolean isEmptyReply(Message message) {
        return message instanceof Assistant reply
                && reply.text().isBlank()
                && reply.calls().isEmpty();
    }

    private static void append(List<Message> ordered, Message next) {
        int last = ordered.size() - 1;
        Message previous = last < 0 ? null : ordered.get(last);
        if (previous instanceof User first && next instanceof User second) {
            ordered.set(last, new User(joined(first.text(), second.text())));
        } else if (previous instanceof Assistant first && next instanceof Assistant second) {
            ordered.set(last, new Assistant(joined(first.text(), second.text()), second.calls(), second.echo()));
        } else {
            if (previous instanceof ToolResult && next instanceof User) {
                ordered.add(NO_ANSWER);
            }
            ordered.add(next);
        }
    }

    private static String joined(String first, String second) {
        return second.isEmpty() ? first : first + "\n\n" + second;
    }
}
