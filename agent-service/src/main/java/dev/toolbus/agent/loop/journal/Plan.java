package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An agent with its tools resolved. A run keeps the plan it started with. Plans are stored as JSON, so a component
 * may be added but not renamed.
 *
 * @param systemPrompt with {@code {{key}}} still in it
 * @param toolChoice for the first step; a named choice holds the tool's alias
 * @param parameters passed to the model as they are
 * @param toolSearch the model is shown some of the tools, and one of them is a {@link Target.Search}
 * @param outputSchema the answer must be JSON that fits it
 */
public record Plan(
        String agent,
        String model,
        @Nullable String systemPrompt,
        List<BoundTool> tools,
        ToolChoice toolChoice,
        ObjectNode parameters,
        Map<String, JsonNode> stateSchema,
        Limits limits,
        boolean failOnToolError,
        boolean toolSearch,
        @Nullable ObjectNode outputSchema) {

    /** The state key that always holds the run's user. */
    public static final String USER = "user";

    /** Tools in one request: OpenAI's limit, and the lowest among providers. */
    public static final int MAX_OFFERED = 128;

    /** {@code repeatedSteps} is how many steps running may make the same calls and get the same results. */
    public record Limits(
            int maxSteps,
            @Nullable Long maxTotalTokens,
            @Nullable BigDecimal maxCost,
            @Nullable Long timeoutMs,
            int repeatedSteps) {}

    public Optional<BoundTool> tool(String alias) {
        for (BoundTool tool : tools) {
            if (tool.alias().equals(alias)) {
                return Optional.of(tool);
            }
        }
        return Optional.empty();
    }
}
