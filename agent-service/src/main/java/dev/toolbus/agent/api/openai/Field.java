package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Refusal;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A part of a request that knows its path. Unlike under /v1, what nobody asks for is ignored, and null is absent. */
record Field(JsonNode value, String path) {
    Field get(String name) {
        if (!isAbsent() && !value.isObject()) {
            throw notA("an object");
        }
        return new Field(value.path(name), path.isEmpty() ? name : path + "." + name);
    }

    boolean isAbsent() {
        return value.isMissingNode() || value.isNull();
    }

    @Nullable
    JsonNode orNull() {
        return isAbsent() ? null : value;
    }

    String text() {
        if (!value.isTextual()) {
            throw notA("a string");
        }
        return value.textValue();
    }

    String textOr(String otherwise) {
        return isAbsent() ? otherwise : text();
    }

    boolean isTrue() {
        if (!isAbsent() && !value.isBoolean()) {
            throw notA("true or false");
        }
        return value.booleanValue();
    }

    /** Some clients write "no limit" as 0 or -1. */
    @Nullable
    Long positiveOrNull() {
        if (!isAbsent() && !(value.canConvertToExactIntegral() && value.canConvertToLong())) {
            throw notA("a whole number");
        }
        return value.longValue() > 0 ? value.longValue() : null;
    }

    @Nullable
    ObjectNode objectOrNull() {
        if (!isAbsent() && !value.isObject()) {
            throw notA("an object");
        }
        return (ObjectNode) orNull();
    }

    List<Field> items(int most) {
        if (!isAbsent() && !value.isArray()) {
            throw notA("an array");
        }
        List<Field> items = IntStream.range(0, value.size())
                .mapToObj(i -> new Field(value.get(i), path + "[" + i + "]"))
                .toList();
        Bounds.count(path, items, most);
        return items;
    }

    Refusal notA(String wanted) {
        String given = isAbsent() ? "missing" : Refusal.quote(value.isTextual() ? value.textValue() : value.toString());
        return refusal("is %s; give %s.".formatted(given, wanted));
    }

    Refusal refusal(String complaint) {
        return Refusal.invalid(path, path + " " + complaint);
    }
}
