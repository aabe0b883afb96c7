package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** Rewrites, in place, what OpenAPI 3.0 and draft 4 say in their own way. */
final class OpenApiDialect {
    private static final String COMPONENTS = "#/components/schemas/";
    private static final List<String> MAY_REFUSE_NULL = List.of("$ref", "allOf", "anyOf", "oneOf", "not", "const");

    private OpenApiDialect() {}

    static void moveComponents(ObjectNode root) {
        if (root.at("/components/schemas") instanceof ObjectNode schemas && !root.has("$defs")) {
            root.remove("components");
            root.set("$defs", schemas);
            pointAtDefinitions(root);
        }
    }

    private static void pointAtDefinitions(ObjectNode schema) {
        String ref = schema.path("$ref").asText();
        if (ref.startsWith(COMPONENTS)) {
            schema.put("$ref", "#/$defs/" + ref.substring(COMPONENTS.length()));
        }
        Subschemas.of(schema).forEach(child -> pointAtDefinitions((ObjectNode) child.schema()));
    }

    static void standardise(ObjectNode schema) {
        bound(schema, "exclusiveMinimum", "minimum");
        bound(schema, "exclusiveMaximum", "maximum");
        if (schema.path("nullable").isBoolean() && schema.remove("nullable").asBoolean()) {
            allowNull(schema);
        }
    }

    /** An exclusive bound is a flag beside the inclusive one. */
    private static void bound(ObjectNode schema, String exclusive, String inclusive) {
        if (schema.path(exclusive).isBoolean() && schema.remove(exclusive).asBoolean() && schema.has(inclusive)) {
            schema.set(exclusive, schema.remove(inclusive));
        }
    }

    /** Generators put {@code nullable} beside an {@code enum} or a {@code $ref} too, and mean that null is allowed. */
    private static void allowNull(ObjectNode schema) {
        List<String> types = Types.of(schema);
        if (!types.isEmpty() && !types.contains("null")) {
            ArrayNode wider = schema.putArray("type");
            types.forEach(wider::add);
            wider.add("null");
        }
        if (schema.get("enum") instanceof ArrayNode values
                && values.valueStream().noneMatch(JsonNode::isNull)) {
            values.addNull();
        }
        ObjectNode otherwise = schema.objectNode();
        MAY_REFUSE_NULL.stream().filter(schema::has).forEach(keyword -> otherwise.set(keyword, schema.remove(keyword)));
        if (!otherwise.isEmpty()) {
            schema.putArray("anyOf").add(otherwise).addObject().put("type", "null");
        }
    }
}
