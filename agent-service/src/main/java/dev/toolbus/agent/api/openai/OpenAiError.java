package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.api.rest.OpenAiErrorBody;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;

/** A failure that sending the request again would not mend, or would mend only by running the agent's tools twice. */
final class OpenAiError extends RuntimeException {
    private final int status;
    private final String code;

    OpenAiError(int status, String code, String message) {
        super(message, null, false, false);
        this.status = status;
        this.code = code;
    }

    ObjectNode body() {
        return OpenAiErrorBody.of(status, code, String.valueOf(getMessage()), null);
    }

    /** Without the header, OpenAI's clients repeat a 409 or a 5xx by themselves. */
    Response response() {
        return Response.status(status)
                .type(MediaType.APPLICATION_JSON_TYPE)
                .header("x-should-retry", "false")
                .entity(body())
                .build();
    }
}
