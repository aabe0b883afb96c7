package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.List;

/**
 * What a schema says of one value, with its local references and alternatives laid flat. Unsure means anything goes.
 */
final class Shape {
    private static final int MAX_PARTS = 64;

    private final JsonNode root;
    private final List<JsonNode> parts = new ArrayList<>(1);
    private int visited;
    private boolean open;

    Shape(JsonNode schema, JsonNode root) {
        this.root = root;
        collect(schema);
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
        String reference = schema.path("$ref").asText();
        if (++visited > MAX_PARTS) {
            open = true;
        } else if (schema.has("type") || schema.has("enum") || schema.has("properties")) {
            parts.add(schema);
        } else if (reference.equals("#") || reference.startsWith("#/")) {
            collect(root.at(reference.substring(1)));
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
                            .anyMatch(value -> typeOf(value).equals(type))
                    : type.equals("object");
        }
        return declared.isArray()
                ? declared.valueStream().anyMatch(each -> each.asText().equals(type))
                : declared.asText().equals(type);
    }

    static String typeOf(JsonNode value) {
        return switch (value.getNodeType()) {
            case STRING -> "string";
            case NUMBER -> value.isIntegralNumber() ? "integer" : "number";
            case BOOLEAN -> "boolean";
            case ARRAY -> "array";
            case OBJECT -> "object";
            default -> "null";
        };
    }
}
