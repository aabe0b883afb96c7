package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.validation.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Compares the keywords of two schemas that do not lead on to properties and items. */
final class Constraints {
    /** {@code sign} is 1 for a lower bound and -1 for an upper one. */
    private record Bound(String inclusive, String exclusive, int sign, String type) {}

    private static final List<Bound> BOUNDS = List.of(
            new Bound("minimum", "exclusiveMinimum", 1, "number"),
            new Bound("maximum", "exclusiveMaximum", -1, "number"),
            new Bound("minLength", "minLength", 1, "string"),
            new Bound("maxLength", "maxLength", -1, "string"),
            new Bound("minItems", "minItems", 1, "array"),
            new Bound("maxItems", "maxItems", -1, "array"),
            new Bound("minProperties", "minProperties", 1, "object"),
            new Bound("maxProperties", "maxProperties", -1, "object"));

    /** These may be dropped, but whether another value is looser is not worked out. */
    private static final List<String> OPAQUE = List.of(
            "pattern",
            "multipleOf",
            "uniqueItems",
            "allOf",
            "not",
            "if",
            "then",
            "else",
            "prefixItems",
            "additionalItems",
            "unevaluatedItems",
            "contains",
            "minContains",
            "maxContains",
            "patternProperties",
            "propertyNames",
            "unevaluatedProperties",
            "dependencies",
            "dependentRequired",
            "dependentSchemas");

    private Constraints() {}

    static List<String> tightened(JsonNode before, JsonNode after) {
        List<String> changes = new ArrayList<>();
        values(after).ifPresent(kept -> lostValues(before, kept).ifPresent(changes::add));
        String type = before.path("type").asText();
        for (Bound bound : BOUNDS) {
            for (String keyword : List.of(bound.inclusive(), bound.exclusive())) {
                boolean applies = type.isEmpty() || Types.includes(bound.type(), type);
                if (applies && after.has(keyword) && !implies(before, bound, keyword, after.get(keyword))) {
                    changes.add("has a tighter %s, %s".formatted(keyword, after.get(keyword)));
                }
            }
        }
        for (String keyword : OPAQUE) {
            if (after.has(keyword) && !after.get(keyword).equals(before.get(keyword))) {
                changes.add("has a new or changed " + keyword);
            }
        }
        if (after.path("items").isArray() && !after.get("items").equals(before.get("items"))) {
            changes.add("has new or changed items");
        }
        return changes;
    }

    private static Optional<String> lostValues(JsonNode before, Set<JsonNode> kept) {
        Set<JsonNode> lost = values(before).orElse(null);
        if (lost == null) {
            return Optional.of("is newly limited to " + listed(kept));
        }
        lost.removeAll(kept);
        return lost.isEmpty() ? Optional.empty() : Optional.of("no longer takes " + listed(lost));
    }

    private static boolean implies(JsonNode before, Bound bound, String keyword, JsonNode limit) {
        if (limit.decimalValue().signum() == 0
                && bound.sign() > 0
                && !bound.type().equals("number")) {
            return true;
        }
        int leastMargin = keyword.equals(bound.inclusive()) ? 0 : 1;
        return margin(before.path(bound.exclusive()), limit, bound) >= 0
                || margin(before.path(bound.inclusive()), limit, bound) >= leastMargin;
    }

    private static int margin(JsonNode old, JsonNode limit, Bound bound) {
        return old.isNumber() ? old.decimalValue().compareTo(limit.decimalValue()) * bound.sign() : -1;
    }

    private static Optional<Set<JsonNode>> values(JsonNode schema) {
        Set<JsonNode> values = new HashSet<>();
        if (schema.has("const")) {
            values.add(schema.get("const"));
        } else {
            schema.path("enum").forEach(values::add);
        }
        return schema.has("const") || schema.has("enum") ? Optional.of(values) : Optional.empty();
    }

    private static String listed(Set<JsonNode> values) {
        return Names.list(values.stream()
                .map(value -> value.isTextual() ? value.asText() : value.toString())
                .toList());
    }
}
