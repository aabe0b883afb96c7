package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolbus.agent.schema.Subschemas;
import dev.toolbus.agent.schema.Types;
import java.util.ArrayList;
import java.util.List;

/**
 * What a schema says of one value, with its local references and alternatives laid flat. Unsure means anything goes.
 */
final class Shape {
    private static final int MAX_PARTS = 64;

    private final JsonNode root;
    private final List<JsonNode> schemas;
    private final List<JsonNode> parts = new ArrayList<>(1);
    private int visited;
    private boolean open;

    /** A value that may fit any of {@code schemas}. */
    Shape(List<JsonNode> schemas, JsonNode root) {
        this.root = root;
        this.schemas = schemas;
        schemas.forEach(this::collect);
    }

    boolean allows(String type) {
        return open || parts.stream().anyMatch(part -> declares(part, type));
    }

    /** The schema for objects or for arrays, if there is exactly one. */
    JsonNode only(String type) {
        JsonNode found = MissingNode.getInstance();
        for (JsonNode part : parts) {
            if (declares(part, type)) {
                if (!found.isMissingNode()) {
                    return MissingNode.getInstance();
                }
                found = part;
            }
        }
        return found;
    }

    /** Whether null fits. Past {@link #MAX_PARTS} it does not. */
    boolean allowsNull() {
        visited = 0;
        return schemas.stream().anyMatch(this::takesNull);
    }

    private boolean takesNull(JsonNode schema) {
        if (!schema.isObject() || ++visited > MAX_PARTS) {
            return schema.asBoolean();
        }
        return (!schema.has("type") || declares(schema, "null"))
                && (!schema.has("enum") || schema.get("enum").valueStream().anyMatch(JsonNode::isNull))
                && (!schema.has("const") || schema.get("const").isNull())
                && (!schema.has("$ref") || takesNull(target(schema)))
                && (!schema.has("not") || !takesNull(schema.get("not")))
                && (!schema.has("anyOf") || schema.get("anyOf").valueStream().anyMatch(this::takesNull))
                && (!schema.has("oneOf") || schema.get("oneOf").valueStream().anyMatch(this::takesNull))
                && schema.path("allOf").valueStream().allMatch(this::takesNull);
    }

    /** What is declared for a property: by the object's own schema, or else by any that it combines. */
    List<JsonNode> property(String name) {
        visited = 0;
        List<JsonNode> found = new ArrayList<>(1);
        schemas.forEach(schema -> findProperty(schema, name, found));
        return found;
    }

    private void findProperty(JsonNode schema, String name, List<JsonNode> found) {
        if (schema.path("properties").has(name)) {
            found.add(schema.get("properties").get(name));
        } else if (schema.isObject() && ++visited <= MAX_PARTS) {
            findProperty(target(schema), name, found);
            for (String keyword : List.of("allOf", "anyOf", "oneOf")) {
                schema.path(keyword).forEach(part -> findProperty(part, name, found));
            }
        }
    }

    private JsonNode target(JsonNode schema) {
        return Subschemas.target(root, schema.path("$ref").asText());
    }

    /** The strings that may stand here; empty if any may. */
    List<String> choices() {
        JsonNode listed = open ? MissingNode.getInstance() : only("string").path("enum");
        return listed.valueStream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::textValue)
                .toList();
    }

    private void collect(JsonNode schema) {
        JsonNode alternatives = schema.has("anyOf") ? schema.get("anyOf") : schema.path("oneOf");
        if (++visited > MAX_PARTS) {
            open = true;
        } else if (schema.has("type") || schema.has("enum") || schema.has("properties")) {
            parts.add(schema);
        } else if (schema.has("$ref")) {
            collect(target(schema));
        } else if (!alternatives.isEmpty()) {
            alternatives.forEach(this::collect);
        } else if (schema.path("allOf").size() == 1) {
            collect(schema.get("allOf").path(0));
        } else {
            open = true;
        }
    }

    private static boolean declares(JsonNode schema, String type) {
        JsonNode declared = schema.path("type");
        if (declared.isMissingNode()) {
            return schema.has("enum")
                    ? schema.get("enum")
                            .valueStream()
                            .anyMatch(value -> Types.ofValue(value).equals(type))
                    : type.equals("object");
        }
        return declared.isArray()
                ? declared.valueStream().anyMatch(each -> each.asText().equals(type))
                : declared.asText().equals(type);
    }
}
