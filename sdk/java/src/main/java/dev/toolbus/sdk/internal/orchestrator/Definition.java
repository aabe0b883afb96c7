package dev.toolbus.sdk.internal.orchestrator;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import dev.toolbus.sdk.internal.spi.ServedTool;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A service's tools by name, and the JSON that registers them. The same tools in any order give the same JSON. */
record Definition(Map<String, ServedTool> tools, String json) {
    static Definition of(List<ServedTool> list, Optional<List<String>> sharedWith) {
        Map<String, ServedTool> tools = new TreeMap<>();
        for (ServedTool tool : list) {
            if (tools.put(tool.name(), tool) != null) {
                throw new IllegalStateException("Two tools are named '%s'. Rename one.".formatted(tool.name()));
            }
        }
        ObjectNode body = Json.object();
        ArrayNode entries = body.putArray("tools");
        for (ServedTool tool : tools.values()) {
            ObjectNode entry = entries.addObject()
                    .put("name", tool.name())
                    .put("description", tool.description())
                    .put("effect", tool.effect().name().toLowerCase(Locale.ROOT))
                    .put("timeout_ms", tool.timeoutMs())
                    .put("approval", tool.approval())
                    .set("parameters", tool.parameters());
            if (tool.ownerOnly()) {
                entry.put("owner_only", true);
            }
        }
        sharedWith.ifPresent(teams -> teams.forEach(body.putArray("shared_with")::add));
        return new Definition(Map.copyOf(tools), Json.storable(body));
    }
}
