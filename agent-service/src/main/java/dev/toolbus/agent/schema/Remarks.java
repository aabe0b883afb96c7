package dev.toolbus.agent.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;

/** Says in a schema's description what a keyword said, for a model whose provider would refuse the keyword. */
final class Remarks {
    private static final Map<String, String> OPENINGS = Map.ofEntries(
            Map.entry("pattern", "Must match the regular expression"),
            Map.entry("format", "Format:"),
            Map.entry("enum", "One of"),
            Map.entry("exclusiveMinimum", "Greater than"),
            Map.entry("exclusiveMaximum", "Less than"),
            Map.entry("multipleOf", "A multiple of"),
            Map.entry("prefixItems", "The items, in order:"),
            Map.entry("contains", "Must hold an item that fits"),
            Map.entry("propertyNames", "Each key must fit"),
            Map.entry("patternProperties", "Values, by the pattern of their key:"),
            Map.entry("dependentRequired", "Each of these keys needs those listed with it:"),
            Map.entry("not", "Must not fit"),
            Map.entry("anyOf", "Must fit one of"),
            Map.entry("oneOf", "Must fit exactly one of"),
            Map.entry("if", "If it fits"),
            Map.entry("then", "Then it must fit"),
            Map.entry("else", "Otherwise it must fit"));

    private Remarks() {}

    static void add(ObjectNode schema, String keyword, JsonNode value) {
        if (keyword.equals("uniqueItems")) {
            add(schema, value.asBoolean() ? "No item twice." : "");
        } else {
            // A full stop would read as a part of the pattern.
            String end = keyword.equals("pattern") ? "" : ".";
            String shown = value.isTextual() ? value.textValue() : value.toString();
            add(schema, OPENINGS.getOrDefault(keyword, keyword + ":") + " " + shown + end);
        }
    }

    static void add(ObjectNode schema, String sentence) {
        if (!sentence.isEmpty()) {
            String known = schema.path("description").asText();
            schema.put("description", known.isEmpty() ? sentence : known + "\n" + sentence);
        }
    }

    /** Takes the keyword out, if it is there. */
    static void replace(ObjectNode schema, String keyword) {
        JsonNode value = schema.remove(keyword);
        if (value != null) {
            add(schema, keyword, value);
        }
    }
}
