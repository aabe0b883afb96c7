package dev.toolbus.agent.runs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a client asks for. {@code stream} and {@code background} say how it wants its answer. */
public record RunRequest(
        String agent,
        String input,
        @Nullable String conversationId,
        @Nullable String user,
        @Nullable ObjectNode state,
        @Nullable JsonNode toolChoice,
        @Nullable ObjectNode outputSchema,
        @Nullable Map<String, String> metadata,
        @Nullable Boolean stream,
        @Nullable Boolean background) {}
