package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.agent.validation.StrictJson;
import java.util.Map;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One entry of an agent's tools: a toolset, a tool or another agent. A string is short for {@code tool}. */
public record ToolEntry(
        @Schema(description = "`service` or `service/name`. Give this or `agent`.") @Nullable
        String tool,

        @Schema(description = "An agent to call with `{\"input\": …}`.") @Nullable
        String agent,

        @Schema(description = "What the model calls that agent.") @Nullable
        String name,

        @Schema(description = "What the model is told of that agent.") @Nullable
        String description,

        @Schema(description = "State key to parameter. The model neither sees nor sets the parameter.") @Nullable
        Map<String, String> inputsFromState,

        @Schema(description = "State key to the `source` field of the result, or `{}` for all of it.") @Nullable
        Map<String, BoundTool.StateOutput> outputsToState,

        @Schema(description = "The one field of the result that the model sees.") @Nullable
        String outputField,

        @Nullable Boolean approval) {

    static ToolEntry parse(JsonNode written, String path) {
        if (written.isTextual()) {
            return of(written.asText());
        }
        if (!written.isObject()) {
            throw Refusal.invalid(
                    path, path + " must be 'service', 'service/name', or an object with 'tool' or 'agent'.");
        }
        ToolEntry entry = StrictJson.convert(written, ToolEntry.class, path);
        if ((entry.tool == null) == (entry.agent == null)) {
            throw Refusal.invalid(path, path + " needs exactly one of 'tool' and 'agent'.");
        }
        if (entry.tool != null && (entry.name != null || entry.description != null)) {
            String field = path + (entry.name == null ? ".description" : ".name");
            throw Refusal.invalid(field, field + " is for an 'agent' entry. A tool keeps its own; remove it.");
        }
        if (entry.isToolset() && entry.hasMappings()) {
            throw Refusal.invalid(
                    path + ".tool",
                    "%s maps state or output for the whole of service %s. Name one tool, as 'service/name'."
                            .formatted(path, Refusal.quote(entry.service())));
        }
        return entry;
    }

    static ToolEntry of(String address) {
        return new ToolEntry(address, null, null, null, null, null, null, null);
    }

    /** Empty for an agent. */
    String service() {
        return tool == null ? "" : tool.split("/", 2)[0];
    }

    @Nullable
    String toolName() {
        return tool == null || isToolset() ? null : tool.substring(tool.indexOf('/') + 1);
    }

    boolean isToolset() {
        return tool != null && !tool.contains("/");
    }

    boolean hasMappings() {
        return !inputs().isEmpty() || !outputs().isEmpty() || outputField != null;
    }

    boolean wantsApproval() {
        return Objects.requireNonNullElse(approval, false);
    }

    Map<String, String> inputs() {
        return Objects.requireNonNullElse(inputsFromState, Map.of());
    }

    Map<String, BoundTool.StateOutput> outputs() {
        return Objects.requireNonNullElse(outputsToState, Map.of());
    }
}
