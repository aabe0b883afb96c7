package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.re2j.Pattern;
import dev.toolbus.protocol.Json;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The form of a schema that OpenAI (not strict), Anthropic and Gemini all take. A provider refuses a whole request for
 * one keyword, so only those they share are kept and the others are put in words. Values are checked against the full
 * schema, never against this one.
 */
public final class PortableSchema {
    private static final Set<String> OF_ANY_TYPE = Set.of("type", "title", "description", "default", "anyOf");
    private static final Map<String, List<String>> BY_TYPE = Map.of(
            "object", List.of("properties", "required", "additionalProperties", "minProperties", "maxProperties"),
            "array", List.of("items", "minItems", "maxItems"),
            "string", List.of("enum", "format", "pattern", "minLength", "maxLength"),
            "number", List.of("minimum", "maximum"),
            "integer", List.of("minimum", "maximum"));

    /** Anchored, and with no escape but the common classes and punctuation: what every provider's engine compiles. */
    private static final Pattern PLAIN_PATTERN = Pattern.compile("\\^(?:[^\\\\]|\\\\[dDwWsS[:punct:]])*\\$");

    /** Lookaround, flags and named groups, and classes that Python reads in another way or not at all. */
    private static final Pattern UNSHARED_SYNTAX =
            Pattern.compile("\\(\\?[^:]|\\[\\^?]|\\[:|\\[[^\\]]*\\\\[dDwWsS]-[^\\]]");

    private static final JsonNode NOTHING = Json.object().set("not", Json.object());

    private PortableSchema() {}

    /** For a schema that {@link SchemaIntake} accepted. It is left alone, and is given back if it needs no change. */
    public static ObjectNode of(ObjectNode schema) {
        ObjectNode portable = Inlining.of(schema);
        simplifyRoot(portable);
        return portable.equals(schema) ? schema : portable;
    }

    /** The same for a tool, without the {@code hidden} parameters and with {@link ParameterAliases}. */
    public static ObjectNode ofTool(ObjectNode parameters, Collection<String> hidden) {
        ObjectNode portable = Inlining.of(parameters);
        hide(portable, hidden);
        simplifyRoot(portable);
        ParameterAliases.assign(portable);
        return portable.equals(parameters) ? parameters : portable;
    }

    private static void hide(JsonNode schema, Collection<String> hidden) {
        if (schema.get("properties") instanceof ObjectNode properties) {
            properties.remove(hidden);
        }
        if (schema.get("required") instanceof ArrayNode required) {
            required.removeIf(name -> hidden.contains(name.asText()));
        }
        // A condition would mean something else without it.
        Subschemas.of(schema).stream()
                .filter(child -> child.sameValue() && !List.of("if", "not").contains(child.step()))
                .forEach(child -> hide(child.schema(), hidden));
    }

    /** No provider takes a combinator at the root of an object. */
    private static void simplifyRoot(ObjectNode schema) {
        Flattening.allOf(schema);
        if (schema.path("type").asText().equals("object")) {
            schema.withObjectProperty("properties");
        }
        simplify(schema);
    }

    private static ObjectNode simplified(JsonNode schema) {
        if (schema instanceof ObjectNode object) {
            simplify(object);
            return object;
        }
        return schema.equals(BooleanNode.FALSE) ? Json.object().put("description", "Leave this out.") : Json.object();
    }

    private static void simplify(ObjectNode schema) {
        Flattening.allOf(schema);
        if (schema.has("const")) {
            schema.putArray("enum").add(schema.remove("const"));
        }
        if (schema.has("properties")) {
            Flattening.choices(schema);
        } else if (!schema.has("enum") && eachHasAType(schema.path(schema.has("anyOf") ? "anyOf" : "oneOf"))) {
            schema.remove("type");
        }
        Set<String> types = typesOf(schema);
        alternatives(schema, types);
        if (types.contains("object")) {
            object(schema);
        }
        if (types.contains("array")) {
            array(schema);
        }
        scalar(schema, types);
        for (String keyword : schema.propertyStream().map(Map.Entry::getKey).toList()) {
            if (!OF_ANY_TYPE.contains(keyword)
                    && types.stream().noneMatch(type -> keywordsOf(type).contains(keyword))) {
                Remarks.replace(schema, keyword);
            }
        }
        setTypes(schema, types);
    }

    private static boolean eachHasAType(JsonNode alternatives) {
        alternatives.valueStream().filter(JsonNode::isObject).forEach(branch -> Flattening.allOf((ObjectNode) branch));
        return !alternatives.isEmpty() && alternatives.valueStream().allMatch(branch -> branch.has("type"));
    }

    /** Those declared, or else those that the keywords suggest. */
    private static Set<String> typesOf(ObjectNode schema) {
        Set<String> types = new LinkedHashSet<>(Types.of(schema));
        if (types.isEmpty()) {
            schema.path("enum").forEach(value -> types.add(Types.ofValue(value)));
        }
        if (types.isEmpty() && schema.has("properties")) {
            types.add("object");
        } else if (types.isEmpty() && (schema.has("items") || schema.has("prefixItems"))) {
            types.add("array");
        }
        return types;
    }

    /** Gemini has no list of types, so each becomes an alternative with its own keywords. */
    private static void setTypes(ObjectNode schema, Set<String> types) {
        if (types.size() == 1) {
            schema.put("type", types.iterator().next());
        } else if (!types.isEmpty()) {
            ArrayNode alternatives = schema.putArray("anyOf");
            for (String type : types) {
                ObjectNode alternative = alternatives.addObject().put("type", type);
                keywordsOf(type).stream()
                        .filter(schema::has)
                        .forEach(keyword -> alternative.set(keyword, schema.get(keyword)));
            }
            types.forEach(type -> schema.remove(keywordsOf(type)));
            schema.remove("type");
        }
    }

    private static List<String> keywordsOf(String type) {
        return BY_TYPE.getOrDefault(type, List.of());
    }

    private static void alternatives(ObjectNode schema, Set<String> types) {
        if (!types.isEmpty()) {
            Remarks.replace(schema, "anyOf");
            return;
        }
        JsonNode written = schema.remove(schema.has("anyOf") ? "anyOf" : "oneOf");
        if (written == null) {
            return;
        }
        Set<JsonNode> kinds = new LinkedHashSet<>();
        for (JsonNode branch : written) {
            if (!branch.equals(NOTHING) && !branch.equals(BooleanNode.FALSE)) {
                ObjectNode kind = simplified(branch);
                if (kind.size() == 1 && kind.has("anyOf")) {
                    kind.get("anyOf").forEach(kinds::add);
                } else {
                    kinds.add(kind);
                }
            }
        }
        if (!kinds.isEmpty()) {
            schema.putArray("anyOf").addAll(kinds);
        }
    }

    private static void object(ObjectNode schema) {
        JsonNode others = schema.path("additionalProperties");
        if (schema.has("patternProperties")) {
            // Without the patterns, it would apply to their keys too.
            Remarks.replace(schema, "patternProperties");
            Remarks.replace(schema, "additionalProperties");
        } else if (others.isObject()) {
            simplified(others);
        }
        if (schema.get("properties") instanceof ObjectNode properties) {
            properties.properties().forEach(property -> property.setValue(simplified(property.getValue())));
        }
        // Gemini refuses a required name that is not declared.
        for (String name : Flattening.names(schema.path("required"))) {
            schema.withObjectProperty("properties").putIfAbsent(name, Json.object());
        }
    }

    /** OpenAI wants {@code items} to be one schema, and Gemini wants it not to be empty. */
    private static void array(ObjectNode schema) {
        boolean draft7 = schema.path("items").isArray();
        JsonNode tuple = schema.path(draft7 ? "items" : "prefixItems");
        JsonNode rest = schema.path(draft7 ? "additionalItems" : "items");
        schema.remove(List.of("prefixItems", "additionalItems"));
        if (rest.equals(BooleanNode.FALSE) && schema.path("maxItems").asLong(Long.MAX_VALUE) > tuple.size()) {
            schema.put("maxItems", tuple.size());
        }
        Set<JsonNode> kinds = new LinkedHashSet<>();
        if (!tuple.isEmpty()) {
            Remarks.add(schema, "prefixItems", tuple);
            tuple.forEach(kinds::add);
        }
        if (tuple.isEmpty() || schema.path("maxItems").asLong(Long.MAX_VALUE) > tuple.size()) {
            kinds.add(rest.isObject() ? rest : Json.object());
        }
        ObjectNode items = kinds.contains(Json.object()) ? Json.object() : simplified(Flattening.anyOf(kinds));
        schema.set("items", items.isEmpty() ? items.put("description", "Any value.") : items);
    }

    private static void scalar(ObjectNode schema, Set<String> types) {
        if (schema.get("enum") instanceof ArrayNode values) {
            if (values.valueStream().noneMatch(JsonNode::isNull) && types.size() > 1) {
                types.remove("null");
            }
            // Gemini's enums hold only strings, and no empty one.
            if (values.valueStream().anyMatch(JsonNode::isTextual)
                    && values.valueStream()
                            .allMatch(value -> value.isNull()
                                    || (value.isTextual() && !value.asText().isEmpty()))) {
                schema.putArray("enum")
                        .addAll(values.valueStream().filter(JsonNode::isTextual).toList());
            } else {
                Remarks.replace(schema, "enum");
            }
        }
        if (!schema.path("format").asText().equals("date-time")) {
            Remarks.replace(schema, "format");
        }
        String pattern = schema.path("pattern").asText();
        if (!pattern.isEmpty()
                && (!PLAIN_PATTERN.matches(pattern)
                        || UNSHARED_SYNTAX.matcher(pattern).find())) {
            Remarks.replace(schema, "pattern");
        }
    }
}
