package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * All that is given to a run. This is a stored format.
 *
 * @param turn the run's place in its conversation, from 1
 * @param messages the user's input, after any history that the client keeps itself
 * @param values the state to begin with
 * @param traceParent the W3C trace context that the run belongs to
 * @param directCall the one call of a run that has no model
 */
public record RunStart(
        UUID id,
        UUID conversationId,
        int turn,
        String team,
        String planId,
        List<Message> messages,
        @Nullable String user,
        ObjectNode values,
        ToolChoice toolChoice,
        @Nullable String traceParent,
        @Nullable Parent parent,
        Message.@Nullable Call directCall) {

    /** The call that a child run answers, and what was left of the parent's budgets when it was made. */
    public record Parent(
            UUID runId,
            String callId,
            int depth,
            @Nullable Long tokensLeft,
            @Nullable Long deadline) {}

    /** The last thing that the user said. */
    public String input() {
        for (int i = messages.size() - 1; i >= 0; i--) {
            if (messages.get(i) instanceof Message.User said) {
                return said.text();
            }
        }
        return "";
    }
}
