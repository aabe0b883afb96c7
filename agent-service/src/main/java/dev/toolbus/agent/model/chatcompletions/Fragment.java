package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.model.wire.Fields;
import org.jspecify.annotations.Nullable;

/** An entry of {@code tool_calls}: a whole call or a piece of one. What it lacks is empty. */
record Fragment(
        String index,
        String id,
        String name,
        String arguments,
        @Nullable JsonNode extraContent) {

    static Fragment of(JsonNode entry) {
        JsonNode function = entry.path("function").isObject() ? entry.get("function") : entry;
        JsonNode arguments = function.path(function.has("arguments") ? "arguments" : "parameters");
        return new Fragment(
                Fields.text(entry, "index"),
                Fields.text(entry, "id"),
                Fields.text(function, "name"),
                arguments.isContainerNode() ? arguments.toString() : arguments.asText(""),
                entry.path("extra_content").isObject() ? entry.get("extra_content") : null);
    }

    boolean isEmpty() {
        return id.isEmpty() && name.isEmpty() && arguments.isEmpty() && extraContent == null;
    }

    boolean opensObject() {
        return arguments.stripLeading().startsWith("{");
    }
}
