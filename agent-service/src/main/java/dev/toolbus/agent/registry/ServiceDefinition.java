package dev.toolbus.agent.registry;

import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A service as its author writes it. */
public record ServiceDefinition(
        List<ToolDefinition> tools,

        @Schema(description = "Teams that may call the tools, or `*` for all. Left out, sharing stays as it was.")
        @Nullable
        List<String> sharedWith) {
    private static final int MAX_TOOLS = 10_000;
    private static final int MAX_SHARES = 1000;

    /** Takes long for many tools, so it belongs on a worker thread. */
    Draft check() {
        Bounds.count("tools", tools, MAX_TOOLS);
        Bounds.count("shared_with", sharedWith, MAX_SHARES);
        for (int i = 0; sharedWith != null && i < sharedWith.size(); i++) {
            if (!sharedWith.get(i).equals(Service.EVERYONE)) {
                Names.check("shared_with[" + i + "]", sharedWith.get(i));
            }
        }
        List<Tool> checked = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (ToolDefinition definition : tools) {
            String path = "tools[" + checked.size() + "]";
            Tool tool = definition.check(path);
            if (!names.add(tool.name())) {
                throw Refusal.invalid(
                        path + ".name", "Two tools are named '%s'; rename %s.".formatted(tool.name(), path));
            }
            checked.add(tool);
        }
        return Draft.of(checked, sharedWith);
    }
}
