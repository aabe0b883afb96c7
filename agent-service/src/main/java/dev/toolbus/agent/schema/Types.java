package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** The {@code type} keyword. */
public final class Types {
    static final List<String> ALL = List.of("object", "array", "string", "number", "integer", "boolean", "null");

    private Types() {}

    /** Empty if the schema names none. */
    static List<String> of(JsonNode schema) {
        JsonNode type = schema.path("type");
        return type.isTextual()
                ? List.of(type.asText())
                : type.valueStream().map(JsonNode::asText).toList();
    }

    public static String ofValue(JsonNode value) {
        return switch (value.getNodeType()) {
            case STRING -> "string";
            case NUMBER -> value.isIntegralNumber() ? "integer" : "number";
            case BOOLEAN -> "boolean";
            case ARRAY -> "array";
            case OBJECT -> "object";
            default -> "null";
        };
    }

    static boolean includes(String wider, String type) {
        return wider.equals(type) || (wider.equals("number") && type.equals("integer"));
    }

    /** Whether the types that both declare rule out any value fitting both. */
    public static boolean disjoint(JsonNode one, JsonNode other) {
        List<String> ones = of(one);
        List<String> others = of(other);
        return !ones.isEmpty()
                && !others.isEmpty()
                && ones.stream().noneMatch(a -> others.stream().anyMatch(b -> includes(a, b) || includes(b, a)));
    }
}
