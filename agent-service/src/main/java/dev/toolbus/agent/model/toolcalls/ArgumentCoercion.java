package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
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
        JsonNode object = new Shape(schema, schema).only("object");
        return new ArgumentCoercion(schema).fields(unwrapped(arguments, object.path("properties")), object, 0);
    }

    private static ObjectNode unwrapped(ObjectNode arguments, JsonNode declared) {
        for (String wrapper : WRAPPERS) {
            if (arguments.size() == 1
                    && !declared.isEmpty()
                    && !declared.has(wrapper)
                    && arguments.get(wrapper) instanceof ObjectNode inner
                    && inner.propertyStream().allMatch(field -> declared.has(field.getKey()))) {
                return inner;
            }
        }
        return arguments;
    }

    private ObjectNode fields(ObjectNode object, JsonNode schema, int depth) {
        ObjectNode mended = Json.object();
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            String key = field.getKey();
            JsonNode declared = schema.path("properties").get(key);
            boolean optional = declared != null && !isRequired(key, schema);
            JsonNode value = value(
                    field.getValue(),
                    declared == null ? schema.path("additionalProperties") : declared,
                    optional,
                    depth + 1);
            // gpt-oss writes {"": ""} for no arguments.
            boolean filler = depth == 0
                    && key.isEmpty()
                    && declared == null
                    && value.isEmpty()
                    && value.asText("").isEmpty();
            if (!filler && !(optional && value.isNull())) {
                mended.set(key, value);
            }
        }
        return mended;
    }

    private static boolean isRequired(String key, JsonNode schema) {
        return schema.path("required").valueStream().anyMatch(name -> key.equals(name.textValue()));
    }

    private JsonNode value(JsonNode written, JsonNode schema, boolean optional, int depth) {
        if (!schema.isObject() || depth > Literals.MAX_DEPTH) {
            return written;
        }
        Shape shape = new Shape(schema, root);
        JsonNode value = fits(written, shape) ? written : converted(written, shape, optional);
        if (value instanceof ObjectNode object) {
            return fields(object, shape.only("object"), depth);
        }
        if (value.isArray()) {
            JsonNode array = shape.only("array");
            ArrayNode items = Json.MAPPER.createArrayNode();
            for (JsonNode item : value) {
                JsonNode positional = array.path("prefixItems").get(items.size());
                items.add(value(item, positional == null ? array.path("items") : positional, false, depth + 1));
            }
            return items;
        }
        return value.isTextual() ? choice(value, shape.choices(), optional) : value;
    }

    private static boolean fits(JsonNode value, Shape shape) {
        return shape.allows(Shape.typeOf(value)) || (value.isNumber() && shape.allows("number"));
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
