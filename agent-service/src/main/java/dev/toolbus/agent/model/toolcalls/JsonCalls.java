package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Calls written as JSON objects: alone, in a list, or one after another. */
final class JsonCalls {
    private static final List<String> NAME_KEYS = List.of("name", "function", "tool", "tool_name");
    private static final List<String> ARGUMENT_KEYS = List.of("arguments", "parameters", "args");
    private static final Set<String> OTHER_KEYS = Set.of("id", "type", "index", "tool_call_id");

    private JsonCalls() {}

    /** With {@code strict}, an object that is not exactly a call makes the whole an answer: the list is empty. */
    static List<WrittenCall> read(Cursor in, boolean strict) throws Unreadable {
        List<JsonNode> objects = new ArrayList<>();
        do {
            JsonNode value = Literals.read(in);
            JsonNode listed = value.size() == 1 && value.has("tool_calls") ? value.get("tool_calls") : value;
            if (listed.isArray() && !listed.isEmpty()) {
                listed.forEach(objects::add);
            } else {
                objects.add(listed);
            }
        } while (another(in));

        List<WrittenCall> calls = new ArrayList<>();
        for (JsonNode object : objects) {
            JsonNode call = object.path("function").isObject() ? object.get("function") : object;
            JsonNode name = first(call, NAME_KEYS);
            JsonNode arguments = first(call, ARGUMENT_KEYS);
            if (arguments.isMissingNode()) {
                arguments = first(object, ARGUMENT_KEYS);
            }
            if (strict
                    && (!name.isTextual()
                            || arguments.isMissingNode()
                            || !otherFields(call).isEmpty())) {
                return List.of();
            }
            calls.add(
                    name.isTextual()
                            ? new WrittenCall(
                                    name.textValue(), arguments.isMissingNode() ? otherFields(call) : arguments)
                            : keyedByName(call));
        }
        return calls;
    }

    /** Apertus writes {@code {"weather": {"city": "Oslo"}}}. */
    private static WrittenCall keyedByName(JsonNode call) throws Unreadable {
        String name = call.isObject() && call.size() == 1 ? call.fieldNames().next() : "";
        if (!call.path(name).isObject() || ARGUMENT_KEYS.contains(name)) {
            throw new Unreadable("it has no \"name\"");
        }
        return new WrittenCall(name, call.get(name));
    }

    private static boolean another(Cursor in) throws Unreadable {
        Cursor ahead = in.fork();
        ahead.takeAny(";", ",");
        if (in.touches(",") && ahead.sees("\"")) {
            throw new Unreadable("a brace closes it before its last fields");
        }
        boolean found = ahead.sees("{");
        if (found || in.touches(";")) {
            in.moveTo(found ? ahead.position() : in.position() + 1);
        }
        return found;
    }

    private static JsonNode first(JsonNode object, List<String> keys) {
        return object.path(keys.stream().filter(object::has).findFirst().orElse(keys.get(0)));
    }

    /** Some models put the arguments beside the name. */
    private static JsonNode otherFields(JsonNode call) {
        return call.<ObjectNode>deepCopy()
                .remove(NAME_KEYS)
                .remove(ARGUMENT_KEYS)
                .remove(OTHER_KEYS);
    }
}
