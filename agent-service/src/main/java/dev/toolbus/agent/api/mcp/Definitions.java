package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.registry.ToolListing;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.modern.McpSchema.Tool;
import io.modelcontextprotocol.modern.McpSchema.ToolAnnotations;
import java.util.Map;

/** Tools as MCP describes them. */
final class Definitions {
    static final String RUN_ID = "run_id";
    static final Tool AWAIT_APPROVAL = awaitApproval();

    private Definitions() {}

    static Tool of(ToolListing tool) {
        String note = tool.approval() ? "\n\nA person must approve each call." : "";
        return named(McpToolNames.of(tool.service(), tool.name()), tool.parameters())
                .title(tool.service() + "/" + tool.name())
                .description((tool.description() + note).strip())
                .annotations(hints(tool.effect()))
                .meta(Map.of("dev.toolbus/effect", tool.effect()))
                .build();
    }

    /** Clients refuse a whole list over one property whose schema is {@code true} or {@code false}. */
    static Tool.Builder named(String name, ObjectNode parameters) {
        ObjectNode schema = parameters.deepCopy();
        for (var property : schema.withObjectProperty("properties").properties()) {
            if (property.getValue().isBoolean()) {
                ObjectNode anything = Json.object();
                property.setValue(
                        property.getValue().booleanValue()
                                ? anything
                                : Json.object().set("not", anything));
            }
        }
        return Tool.builder(name, Json.MAPPER.convertValue(schema, new TypeReference<Map<String, Object>>() {}));
    }

    /**
     * An idempotent tool is so for one idempotency key, and a client's repeat would get a new key: it must not be told
     * that repeating is safe. No effect says that a write only adds, so every write counts as destructive.
     */
    private static ToolAnnotations hints(Effect effect) {
        return ToolAnnotations.builder()
                .readOnlyHint(effect == Effect.READ_ONLY)
                .destructiveHint(effect != Effect.READ_ONLY)
                .idempotentHint(effect == Effect.READ_ONLY)
                .build();
    }

    private static Tool awaitApproval() {
        ObjectNode schema = Json.object().put("type", "object");
        schema.putObject("properties").putObject(RUN_ID).put("type", "string");
        schema.putArray("required").add(RUN_ID);
        return named("await_approval", schema)
                .description(
                        "Waits for a person's decision on a call that needed approval, and gives that call's result.")
                .annotations(hints(Effect.READ_ONLY))
                .build();
    }
}
