package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.schema.Types;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.Map;

/**
 * Gives arguments the types that the schema declares, where their meaning is certain. A value of a declared type is
 * never converted, and what cannot be mended is left for validation to explain.
 */
final class ArgumentCoercion {
    private static final List<String> WRAPPERS = List.of("arguments", "parameters", "properties");

    private final JsonNode root;

    private ArgumentCoercion(JsonNode root) {
        this.root = root;
    }

    static ObjectNode mend(ObjectNode arguments, JsonNode schema) {
        Shape shape = new Shape(List.of(schema), schema);
        return new ArgumentCoercion(schema).fields(unwrapped(arguments, shape), shape, 0);
    }

    private static ObjectNode unwrapped(ObjectNode arguments, Shape shape) {
        for (String wrapper : WRAPPERS) {
            if (arguments.size() == 1
                    && arguments.get(wrapper) instanceof ObjectNode inner
                    && !(inner.isEmpty()
                            && shape.only("object").path("properties").isEmpty())
                    && shape.property(wrapper).isEmpty()
                    && inner.propertyStream()
                            .noneMatch(field -> shape.property(field.getKey()).isEmpty())) {
                return inner;
            }
        }
        return arguments;
    }

    private ObjectNode fields(ObjectNode object, Shape shape, int depth) {
        JsonNode schema = shape.only("object");
        ObjectNode mended = Json.object();
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            String key = field.getKey();
            List<JsonNode> declared = shape.property(key);
            boolean optional = !declared.isEmpty() && !isRequired(key, schema);
            Shape inner = new Shape(declared.isEmpty() ? List.of(schema.path("additionalProperties")) : declared, root);
            JsonNode value = value(field.getValue(), inner, optional, depth + 1);
            // gpt-oss writes {"": ""} for no arguments.
            boolean filler = depth == 0
                    && key.isEmpty()
                    && declared.isEmpty()
                    && value.isEmpty()
                    && value.asText("").isEmpty();
            // Models write null for what they leave out. Where the schema allows it, it may mean "clear this".
            if (!filler && !(optional && value.isNull() && !inner.allowsNull())) {
                mended.set(key, value);
            }
        }
        return mended;
    }

    private static boolean isRequired(String key, JsonNode schema) {
        return schema.path("required").valueStream().anyMatch(name -> key.equals(name.textValue()));
    }

    private JsonNode value(JsonNode written, Shape shape, boolean optional, int depth) {
        if (depth > Literals.MAX_DEPTH) {
            return written;
        }
        JsonNode typed = written instanceof UntypedText ? typed(written.textValue(), shape) : written;
        JsonNode value = fits(typed, shape) ? typed : converted(typed, shape, optional);
        if (value instanceof ObjectNode object) {
            return fields(object, shape, depth);
        }
        if (value.isArray()) {
            JsonNode array = shape.only("array");
            ArrayNode items = Json.MAPPER.createArrayNode();
            for (JsonNode item : value) {
                JsonNode tuple = array.path(array.path("items").isArray() ? "items" : "prefixItems");
                JsonNode schema = tuple.has(items.size()) ? tuple.get(items.size()) : array.path("items");
                items.add(value(item, new Shape(List.of(schema), root), false, depth + 1));
            }
            return items;
        }
        return value.isTextual() ? choice(value, shape.choices(), optional) : value;
    }

    private static JsonNode typed(String text, Shape shape) {
        if (text.equals("null") && shape.allowsNull()) {
            return NullNode.getInstance();
        }
        if (text.isEmpty() && !shape.allows("string") && (shape.allows("array") || shape.allows("object"))) {
            return shape.allows("array") ? Json.MAPPER.createArrayNode() : Json.object();
        }
        return TextNode.valueOf(text);
    }

    private static boolean fits(JsonNode value, Shape shape) {
        return shape.allows(Types.ofValue(value)) || (value.isNumber() && shape.allows("number"));
    }

    private static JsonNode converted(JsonNode written, Shape shape, boolean optional) {
        JsonNode value = written.isTextual() ? decoded(written) : written;
        if (fits(value, shape) || (value.isNull() && optional)) {
            return value;
        }
        if (value.isNumber()
                && shape.allows("integer")
                && value.decimalValue().stripTrailingZeros().scale() <= 0) {
            return Literals.integer(value.decimalValue().toBigInteger());
        }
        if (written.isNumber() && shape.allows("string")) {
            return TextNode.valueOf(written.decimalValue().toPlainString());
        }
        return shape.allows("array") && !value.isNull() && isOneItem(written)
                ? Json.MAPPER.createArrayNode().add(written)
                : written;
    }

    private static JsonNode decoded(JsonNode text) {
        try {
            return Literals.parse(text.textValue());
        } catch (Unreadable e) {
            return text;
        }
    }

    /** "red, blue" may be one item or two, and "[red" is a list that went wrong. */
    private static boolean isOneItem(JsonNode value) {
        if (!value.isTextual()) {
            return !value.isObject() || !value.isEmpty();
        }
        return !value.textValue().isBlank() && value.textValue().chars().noneMatch(c -> ",;[{\n".indexOf(c) >= 0);
    }

    private static JsonNode choice(JsonNode value, List<String> choices, boolean optional) {
        List<String> alike = choices.stream()
                .filter(value.textValue().strip()::equalsIgnoreCase)
                .toList();
        if (optional && alike.isEmpty() && !choices.isEmpty() && decoded(value).isNull()) {
            return NullNode.getInstance();
        }
        return alike.size() == 1 && !choices.contains(value.textValue()) ? TextNode.valueOf(alike.get(0)) : value;
    }
}
