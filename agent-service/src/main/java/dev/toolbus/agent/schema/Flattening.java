package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Folds the combinators of a schema that has no {@code $ref} into the schema itself, in place. */
final class Flattening {
    private static final Set<String> OUTERMOST_WINS = Set.of("title", "default", "examples", "example");

    private Flattening() {}

    /** Where two parts give one keyword different values, the second is kept in words. */
    static void allOf(ObjectNode schema) {
        JsonNode parts = schema.path("allOf");
        schema.remove("allOf");
        for (JsonNode part : parts) {
            if (part instanceof ObjectNode object) {
                allOf(object);
                object.forEachEntry((keyword, value) -> merge(schema, keyword, value));
            }
        }
    }

    private static void merge(ObjectNode schema, String keyword, JsonNode value) {
        JsonNode own = schema.putIfAbsent(keyword, value);
        if (own == null || own.equals(value) || OUTERMOST_WINS.contains(keyword)) {
            return;
        }
        switch (keyword) {
            case "description" -> Remarks.add(schema, value.asText());
            case "required" -> require(schema, names(value));
            case "properties" ->
                value.forEachEntry((name, property) -> {
                    JsonNode known = schema.withObjectProperty("properties").putIfAbsent(name, property);
                    if (known != null && !known.equals(property)) {
                        ObjectNode both =
                                schema.withObjectProperty("properties").putObject(name);
                        both.putArray("allOf").add(known).add(property);
                    }
                });
            default -> Remarks.add(schema, keyword, value);
        }
    }

    /** An object with a choice of forms becomes one object with the properties of them all, and the forms in words. */
    static void choices(ObjectNode schema) {
        for (String keyword : List.of("anyOf", "oneOf")) {
            List<ObjectNode> forms = new ArrayList<>();
            for (JsonNode branch : schema.path(keyword)) {
                if (branch instanceof ObjectNode form) {
                    allOf(form);
                    choices(form);
                    if (!form.has("type") || Types.of(form).contains("object")) {
                        forms.add(form);
                    }
                }
            }
            schema.remove(keyword);
            if (!forms.isEmpty()) {
                fold(schema, forms, keyword.equals("oneOf") ? "exactly" : "at least");
            }
        }
    }

    private static void fold(ObjectNode schema, List<ObjectNode> forms, String howMany) {
        ObjectNode properties = schema.withObjectProperty("properties");
        Map<String, Set<JsonNode>> added = new LinkedHashMap<>();
        Set<String> always = names(forms.get(0).path("required"));
        List<String> outlines = new ArrayList<>();
        for (ObjectNode form : forms) {
            outlines.add(outline(form, properties));
            always.retainAll(names(form.path("required")));
            form.path("properties")
                    .forEachEntry((name, property) -> added.computeIfAbsent(name, key -> new LinkedHashSet<>())
                            .add(property));
        }
        added.forEach((name, kinds) -> properties.putIfAbsent(name, anyOf(kinds)));
        require(schema, always);
        // A form that asks for nothing, as when its parameter is hidden, leaves no choice to explain.
        if (!outlines.contains("()")) {
            Remarks.add(schema, "Give %s one of these: %s.".formatted(howMany, String.join("; ", outlines)));
        }
    }

    /** Such as {@code (kind = "cat", name, optional lives)}. */
    private static String outline(ObjectNode form, ObjectNode declared) {
        Set<String> required = names(form.path("required"));
        Set<String> names = new LinkedHashSet<>();
        form.path("properties").fieldNames().forEachRemaining(names::add);
        names.addAll(required);
        List<String> parts = new ArrayList<>();
        for (String name : names) {
            JsonNode property = form.path("properties").path(name);
            JsonNode only = property.path("enum").size() == 1 ? property.at("/enum/0") : property.path("const");
            boolean refined = declared.has(name) && !property.isEmpty() && !property.equals(declared.get(name));
            String detail = !only.isMissingNode() ? " = " + only : refined ? " " + property : "";
            parts.add((required.contains(name) ? "" : "optional ") + name + detail);
        }
        ObjectNode rest = Json.object().setAll(form);
        rest.remove(List.of("type", "title", "properties", "required", "additionalProperties", "description"));
        if (!rest.isEmpty()) {
            parts.add(rest.toString());
        }
        // Not as JSON, whose escapes would double with each level.
        String about = form.has("description") ? " " + form.get("description").asText() : "";
        return "(" + String.join(", ", parts) + ")" + about;
    }

    static JsonNode anyOf(Set<JsonNode> kinds) {
        return kinds.size() == 1
                ? kinds.iterator().next()
                : Json.object().set("anyOf", Json.MAPPER.createArrayNode().addAll(kinds));
    }

    static Set<String> names(JsonNode list) {
        Set<String> names = new LinkedHashSet<>();
        list.forEach(name -> names.add(name.asText()));
        return names;
    }

    private static void require(ObjectNode schema, Set<String> more) {
        if (!more.isEmpty()) {
            Set<String> all = names(schema.path("required"));
            all.addAll(more);
            ArrayNode required = schema.putArray("required");
            all.forEach(required::add);
        }
    }
}
