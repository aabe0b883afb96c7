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

    /** Some clients repeat every 409 and 5xx whatever the headers say, so a run that {@code mayHaveActed} gets a 400. */
    static OpenAiError ofRun(int status, boolean mayHaveActed, String code, String message) {
        return new OpenAiError(mayHaveActed ? 400 : status, code, message);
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
