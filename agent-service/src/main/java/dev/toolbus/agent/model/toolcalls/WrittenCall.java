package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import org.jspecify.annotations.Nullable;

/**
 * A call as it stands in the text: the name is not resolved, nor the arguments mended.
 *
 * @param fault why it could not be read
 */
public record WrittenCall(
        String name, JsonNode arguments, @Nullable String fault) {

    WrittenCall(String name, JsonNode arguments) {
        this(name, arguments, null);
    }

    static WrittenCall broken(String name, Unreadable fault) {
        return new WrittenCall(name, MissingNode.getInstance(), fault.reason());
    }
}
