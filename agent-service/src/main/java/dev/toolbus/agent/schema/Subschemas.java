package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** Where a schema holds other schemas, as opposed to data such as {@code default} or a property called "type". */
public final class Subschemas {
    /** {@code sameValue} is set where the child is applied to the value itself and not to a part of it. */
    public record Child(String step, JsonNode schema, boolean sameValue) {}

    private static final Set<String> BY_NAME =
            Set.of("properties", "patternProperties", "$defs", "definitions", "dependentSchemas", "dependencies");
    private static final Set<String> SAME_VALUE =
            Set.of("allOf", "anyOf", "oneOf", "not", "if", "then", "else", "dependentSchemas", "dependencies");
    private static final Set<String> OF_PARTS = Set.of(
            "items",
            "prefixItems",
            "additionalItems",
            "unevaluatedItems",
            "contains",
            "additionalProperties",
            "unevaluatedProperties",
            "propertyNames",
            "contentSchema");

    private Subschemas() {}

    /** Leaves out {@code true} and {@code false}, which hold nothing. */
    public static List<Child> of(JsonNode schema) {
        List<Child> children = new ArrayList<>();
        schema.forEachEntry((keyword, value) -> {
            boolean same = SAME_VALUE.contains(keyword);
            if (BY_NAME.contains(keyword)) {
                value.forEachEntry((name, child) -> children.add(new Child(keyword + "." + name, child, same)));
            } else if (same || OF_PARTS.contains(keyword)) {
                children.add(new Child(keyword, value, same));
                for (int i = 0; value.isArray() && i < value.size(); i++) {
                    children.add(new Child(keyword + "[" + i + "]", value.get(i), same));
                }
            }
        });
        children.removeIf(child -> !child.schema().isObject());
        return children;
    }

    /** A copy in which each child is what {@code change} makes of it, given its property's name or "". */
    static ObjectNode map(ObjectNode schema, BiFunction<String, ObjectNode, JsonNode> change) {
        BiFunction<String, JsonNode, JsonNode> ofAny =
                (name, child) -> child instanceof ObjectNode object ? change.apply(name, object) : child.deepCopy();
        ObjectNode copy = schema.objectNode();
        schema.forEachEntry((keyword, value) -> {
            if (BY_NAME.contains(keyword)) {
                ObjectNode children = copy.putObject(keyword);
                value.forEachEntry((name, child) -> children.set(name, ofAny.apply(name, child)));
            } else if (!SAME_VALUE.contains(keyword) && !OF_PARTS.contains(keyword)) {
                copy.set(keyword, value.deepCopy());
            } else if (value.isArray()) {
                ArrayNode children = copy.putArray(keyword);
                value.forEach(child -> children.add(ofAny.apply("", child)));
            } else {
                copy.set(keyword, ofAny.apply("", value));
            }
        });
        return copy;
    }

    /** What a {@code $ref} points to; missing unless it is a JSON pointer into {@code root}. */
    public static JsonNode target(JsonNode root, String ref) {
        try {
            return ref.startsWith("#")
                    ? root.at(URLDecoder.decode(ref.substring(1).replace("+", "%2B"), StandardCharsets.UTF_8))
                    : MissingNode.getInstance();
        } catch (IllegalArgumentException notAPointer) {
            return MissingNode.getInstance();
        }
    }
}
