package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;

/** Finds the object in a call's {@code arguments}: it may be fenced, encoded twice, sent twice, or left out. */
public final class ArgumentText {
    private static final int MAX_ENCODINGS = 3;

    private ArgumentText() {}

    public static ObjectNode toObject(JsonNode arguments) throws Unreadable {
        JsonNode value = arguments;
        for (int i = 0; i < MAX_ENCODINGS && value.isTextual(); i++) {
            value = decode(value.textValue());
        }
        if (value.isArray() && value.size() == 1 && value.get(0).isObject()) {
            value = value.get(0);
        }
        if (value instanceof ObjectNode object) {
            return object;
        }
        if (value.isNull() || value.isMissingNode() || (value.isArray() && value.isEmpty())) {
            return Json.object();
        }
        throw new Unreadable("its arguments are not a JSON object");
    }

    private static JsonNode decode(String text) throws Unreadable {
        if (text.isBlank()) {
            return Json.object();
        }
        Cursor in = new Cursor(text);
        in.takeAny("```json", "```JSON", "```python", "```");
        JsonNode value = Literals.read(in);
        while (value.isObject() && in.sees("{")) {
            value = either(value, Literals.read(in));
        }
        in.take("```");
        Closers.skip(in);
        in.peek();
        if (!in.atEnd()) {
            throw in.expected("the end of the arguments");
        }
        return value;
    }

    /** Servers send a placeholder before the arguments, or repeat them. Two different objects could mean anything. */
    private static JsonNode either(JsonNode first, JsonNode second) throws Unreadable {
        if (first.isEmpty() || first.equals(second)) {
            return second;
        }
        if (second.isEmpty()) {
            return first;
        }
        throw new Unreadable("it has two different sets of arguments, and each needs a call of its own");
    }
}
