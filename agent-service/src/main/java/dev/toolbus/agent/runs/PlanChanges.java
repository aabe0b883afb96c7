package dev.toolbus.agent.runs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a request changes in its agent, as the client wrote it and not yet checked.
 *
 * @param maxTokens for each reply of the model; it can only lower the agent's own limit
 */
public record PlanChanges(
        List<ClientTool> tools,
        @Nullable Output output,
        @Nullable Long maxTokens) {
    static final PlanChanges NONE = new PlanChanges(List.of(), null, null);

    /** {@code field} is where it stands in the request. */
    public record ClientTool(
            String field,
            String name,
            String description,
            @Nullable JsonNode parameters) {}

    /** The answer must be JSON. Without a {@code schema}, the agent's holds, or else any object will do. */
    public record Output(String field, @Nullable ObjectNode schema) {}
}
