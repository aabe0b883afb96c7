package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An agent as it is written and read. The read-only fields are ignored in a request, so a reply can be sent back. */
@Schema(name = "Agent")
public record AgentDefinition(
        @Schema(readOnly = true) @Nullable String name,
        @Schema(readOnly = true) @Nullable String team,
        @Schema(defaultValue = "default") @Nullable String model,
        @Nullable String description,

        @Schema(description = "`{{key}}` is replaced by that key of the run's state.") @Nullable
        String systemPrompt,

        @Schema(type = SchemaType.ARRAY, implementation = Listed.class) @Nullable
        List<JsonNode> tools,

        @Schema(description = "For the first step: `auto`, `none`, `required` or a tool's name.") @Nullable
        JsonNode toolChoice,

        @Schema(description = "Passed to the model as they are, such as `temperature`.") @Nullable
        ObjectNode parameters,

        @Schema(description = "`text`, and names of tools whose result ends the run.") @Nullable
        List<String> exitConditions,

        @Schema(description = "State key to JSON Schema.") @Nullable
        Map<String, JsonNode> stateSchema,

        @Schema(description = "The answer must be JSON that fits this JSON Schema. It is the run's `result`.") @Nullable
        ObjectNode outputSchema,

        @Schema(minimum = "1", maximum = "10000", defaultValue = "25") @Nullable
        Integer maxSteps,

        @Schema(minimum = "1") @Nullable Long maxTotalTokens,

        @Schema(description = "For a run and its sub-agents, in the currency of the models' prices.") @Nullable
        BigDecimal maxCost,

        @Schema(minimum = "1", maximum = "31536000000") @Nullable
        Long timeoutMs,

        @Schema(minimum = "2", maximum = "10000", defaultValue = "5") @Nullable
        Integer maxRepeatedSteps,

        @Nullable Boolean failOnToolError,

        @Schema(description = "Show the model the best matches and `search_tools`, not every tool.") @Nullable
        Boolean toolSearch,

        @Schema(description = "Example prompts, for the console.") @Nullable
        List<String> examples,

        @Schema(description = "Every team may run it. Only the admin sets this.") @Nullable
        Boolean shared,

        @Schema(readOnly = true, description = "What no longer resolves, such as a tool that was un-shared.") @Nullable
        List<String> problems) {

    @Schema(
            name = "AgentTool",
            oneOf = {String.class, ToolEntry.class},
            description = "`service`, `service/name`, or an entry with settings.")
    interface Listed {}
}
