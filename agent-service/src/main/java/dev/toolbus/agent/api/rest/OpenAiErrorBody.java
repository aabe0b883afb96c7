package dev.toolbus.agent.api.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import org.jspecify.annotations.Nullable;

/** An error in the shape that OpenAI's clients read. */
public final class OpenAiErrorBody {
    private OpenAiErrorBody() {}

    public static ObjectNode of(int status, @Nullable String code, String message, @Nullable String param) {
        String type = status >= 500 ? "server_error" : status == 429 ? "rate_limit_error" : "invalid_request_error";
        ObjectNode body = Json.object();
        body.putObject("error")
                .put("message", message)
                .put("type", type)
                .put("param", param)
                .put("code", code);
        return body;
    }
}
