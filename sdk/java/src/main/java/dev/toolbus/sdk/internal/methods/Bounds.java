package dev.toolbus.sdk.internal.methods;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.sdk.Param;
import java.math.BigDecimal;

/** Writes the bounds of a {@link Param} into a schema. */
final class Bounds {
    private Bounds() {}

    static void ofScalar(ObjectNode schema, Param param) {
        number(schema, "minimum", param.min());
        number(schema, "maximum", param.max());
        size(schema, "Length", param.minLength(), param.maxLength());
    }

    static void ofItems(ObjectNode schema, Param param) {
        boolean array = schema.path("type").asText().equals("array");
        size(schema, array ? "Items" : "Properties", param.minItems(), param.maxItems());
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
