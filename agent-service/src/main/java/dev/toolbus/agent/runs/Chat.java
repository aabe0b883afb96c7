package dev.toolbus.agent.runs;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request from a client that keeps the conversation itself, and may have tools of its own.
 *
 * @param messages not empty; each call is followed by its result, in call order
 */
public record Chat(
        String agent,
        List<Message> messages,
        PlanChanges changes,
        @Nullable JsonNode toolChoice,
        @Nullable String user) {

    /** The client has come back with the results of its tools. */
    boolean continuesTurn() {
        return messages.get(messages.size() - 1) instanceof Message.ToolResult;
    }

    Chat withMessages(List<Message> others) {
        return new Chat(agent, others, changes, toolChoice, user);
    }
}
