package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a {@code tool_choice}: a mode, a tool's name or address, or OpenAI's object that names a function. */
public final class ToolChoices {
    private static final String FIELD = "tool_choice";

    private ToolChoices() {}

    /** The plan's own choice if none is written. */
    public static ToolChoice parse(@Nullable JsonNode written, Plan plan) {
        return written == null || written.isNull() || written.isMissingNode()
                ? plan.toolChoice()
                : parse(written, plan.tools());
    }

    static ToolChoice parse(JsonNode written, List<BoundTool> tools) {
        if (written.isTextual()) {
            return switch (written.asText()) {
                case "auto" -> ToolChoice.AUTO;
                case "none" -> ToolChoice.NONE;
                case "required", "any" -> required(tools);
                default -> named(written.asText(), tools);
            };
        }
        JsonNode name = written.has("function") ? written.path("function").path("name") : written.path("name");
        if (!name.isTextual()) {
            throw Refusal.invalid(FIELD, "tool_choice must be 'auto', 'none', 'required' or the name of a tool.");
        }
        return named(name.asText(), tools);
    }

    private static ToolChoice required(List<BoundTool> tools) {
        if (tools.isEmpty()) {
            throw Refusal.invalid(FIELD, "tool_choice is 'required', but the agent has no tools. Use 'auto'.");
        }
        return ToolChoice.REQUIRED;
    }

    private static ToolChoice named(String name, List<BoundTool> tools) {
        List<String> all = tools.stream().map(BoundTool::alias).toList();
        if (all.contains(name)) {
            return ToolChoice.named(name);
        }
        List<BoundTool> matches = tools.stream()
                .filter(tool -> tool.name().equals(name) || address(tool).equals(name))
                .toList();
        if (matches.size() == 1) {
            return ToolChoice.named(matches.get(0).alias());
        }
        List<String> options = matches.isEmpty()
                ? all
                : matches.stream().map(ToolChoices::address).toList();
        throw Refusal.invalid(
                FIELD,
                "tool_choice is %s; give 'auto', 'none', 'required' or exactly one of the agent's tools: %s."
                        .formatted(Refusal.quote(name), Names.list(options)));
    }

    private static String address(BoundTool tool) {
        return tool.target() instanceof Target.Service target ? target.service() + "/" + tool.name() : tool.alias();
    }
}
