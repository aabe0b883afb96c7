package dev.toolbus.sdk.internal.methods;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.sdk.Param;
import java.math.BigDecimal;
import java.util.List;

/** Writes the bounds of a {@link Param} into a schema. One that suits another type is refused: it would check nothing. */
final class Bounds {
    private Bounds() {}

    static void write(String name, Param param, ObjectNode schema) {
        ObjectNode element = innermost(schema);
        if (Double.isFinite(param.min()) || Double.isFinite(param.max())) {
            require(allows(element, "integer", "number"), name, "min and max bound only numbers");
            number(element, "minimum", param.min());
            number(element, "maximum", param.max());
        }
        if (isBounded(param.minLength(), param.maxLength())) {
            require(allows(element, "string"), name, "minLength and maxLength bound only text");
            size(element, "Length", param.minLength(), param.maxLength());
        }
        if (isBounded(param.minItems(), param.maxItems())) {
            require(schema.has("items") || isMap(schema), name, "minItems and maxItems bound only lists and maps");
            size(schema, isMap(schema) ? "Properties" : "Items", param.minItems(), param.maxItems());
        }
    }

    private static ObjectNode innermost(ObjectNode schema) {
        return schema.path(isMap(schema) ? "additionalProperties" : "items") instanceof ObjectNode content
                ? innermost(content)
                : schema;
    }

    private static boolean isMap(ObjectNode schema) {
        return schema.path("additionalProperties").isObject();
    }

    private static boolean allows(ObjectNode schema, String... types) {
        return !schema.has("type")
                || List.of(types).contains(schema.path("type").asText());
    }

    private static boolean isBounded(int min, int max) {
        return min > 0 || max < Integer.MAX_VALUE;
    }

    private static void require(boolean suits, String name, String rule) {
        if (!suits) {
            throw new IllegalArgumentException(
                    "'%s' has a bound that does not suit its type: %s. Change its @Param".formatted(name, rule));
        }
    }

    private static void number(ObjectNode schema, String keyword, double bound) {
        if (Double.isFinite(bound)) {
            BigDecimal exact = BigDecimal.valueOf(bound).stripTrailingZeros();
            schema.put(keyword, exact.scale() < 0 ? exact.setScale(0) : exact);
        }
    }

    private static void size(ObjectNode schema, String unit, int min, int max) {
        if (min > 0) {
            schema.put("min" + unit, min);
        }
        if (max < Integer.MAX_VALUE) {
            schema.put("max" + unit, max);
        }
    }
}
