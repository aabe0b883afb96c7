package dev.toolbus.agent.model.messages;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.schema.PortableSchema;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An output schema as Claude's structured output takes it: every object closed, and no bounds. The prompt has the whole. */
final class ClosedSchema {
    private static final List<String> KEPT = List.of("type", "description", "enum", "required");

    private ClosedSchema() {}

    /** Null for a schema with a value of any type or an object of any keys, which closing would rule out. */
    static @Nullable ObjectNode of(ObjectNode schema) {
        ObjectNode closed = Json.object();
        return schema.path("type").asText().equals("object") && copy(PortableSchema.of(schema), closed) ? closed : null;
    }

    private static boolean copy(JsonNode from, ObjectNode to) {
        KEPT.stream().filter(from::has).forEach(keyword -> to.set(keyword, from.get(keyword)));
        boolean closable = from.has("type") || from.has("anyOf");
        for (JsonNode branch : from.path("anyOf")) {
            closable &= copy(branch, to.withArrayProperty("anyOf").addObject());
        }
        if (hasType(from, "array")) {
            closable &= copy(from.path("items"), to.putObject("items"));
        }
        if (hasType(from, "object")) {
            closable &= !from.path("properties").isEmpty()
                    && !from.path("additionalProperties").isObject();
            ObjectNode properties = to.put("additionalProperties", false).putObject("properties");
            for (Map.Entry<String, JsonNode> property : from.path("properties").properties()) {
                closable &= copy(property.getValue(), properties.putObject(property.getKey()));
            }
        }
        return closable;
    }

    private static boolean hasType(JsonNode schema, String type) {
        JsonNode types = schema.path("type");
        return types.asText().equals(type)
                || types.valueStream().anyMatch(each -> each.asText().equals(type));
    }
}
