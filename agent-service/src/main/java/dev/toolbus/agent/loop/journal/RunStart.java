package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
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
 * @param metadata the client's own labels; null if it gave none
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
        Message.@Nullable Call directCall,
        @Nullable Map<String, String> metadata) {

    /**
     * The call that a child run answers, and what was left of the parent's budgets when it was made.
     *
     * @param rootId the run at the top of the tree; like {@code budgets}, null if release 0.1.0 started the child
     * @param budgets those of the runs above, which this one shares with all the others below them
     */
    public record Parent(
            UUID runId,
            String callId,
            int depth,
            @Nullable Long tokensLeft,
            @Nullable Long deadline,
            @Nullable UUID rootId,
            @Nullable List<TreeBudget> budgets) {}

    /** What a run and all the runs below it may spend together. */
    public record TreeBudget(
            UUID runId,
            @Nullable Long maxTotalTokens,
            @Nullable BigDecimal maxCost) {}

    public UUID rootId() {
        if (parent == null) {
            return id;
        }
        return parent.rootId() == null ? parent.runId() : parent.rootId();
    }

    public List<TreeBudget> budgetsAbove() {
        return parent == null || parent.budgets() == null ? List.of() : parent.budgets();
    }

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
