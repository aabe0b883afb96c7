package dev.toolbus.sdk.internal.spi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.Effect;
import dev.toolbus.sdk.ToolException;

/**
 * A tool's definition and the code behind it.
 *
 * @param parameters the JSON Schema of the arguments
 */
public record ServedTool(
        String name,
        String description,
        JsonNode parameters,
        Effect effect,
        int timeoutMs,
        boolean approval,
        boolean ownerOnly,
        Binder binder) {

    @FunctionalInterface
    public interface Binder {
        /**
         * Prepares a call. It runs before an unsafe call is claimed, so it must have no effect, and it must not block.
         *
         * @throws ToolException if the call cannot be made
         */
        Invocation bind(ObjectNode arguments, CallContext context);
    }
}
