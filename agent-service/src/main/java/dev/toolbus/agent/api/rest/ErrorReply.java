package dev.toolbus.agent.api.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.api.Failures;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.WebApplicationException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A failure as HTTP: a {@link Problem} or, under /openai, the shape that OpenAI's clients read. */
final class ErrorReply {
    private final int status;
    private final Map<String, String> headers = new HashMap<>();
    private final byte[] body;

    private ErrorReply(String path, int status, String detail, @Nullable String field) {
        this.status = status;
        boolean openAi = path.startsWith("/openai");
        String title = HttpResponseStatus.valueOf(status).reasonPhrase();
        this.body = Json.bytes(
                openAi ? openAiError(status, detail, field) : new Problem("about:blank", title, status, detail, field));
        headers.put("Content-Type", openAi ? "application/json" : Problem.MEDIA_TYPE);
        if (status == 401) {
            headers.put("WWW-Authenticate", "Bearer");
        }
    }

    static ErrorReply to(String path, Throwable failure) {
        if (failure instanceof WebApplicationException routing
                && routing.getResponse().getStatus() < 500) {
            return unrouted(path, routing);
        }
        Refusal refusal = Failures.asRefusal(failure).orElse(null);
        if (refusal == null) {
            return new ErrorReply(path, 500, Failures.report(failure), null);
        }
        ErrorReply reply = new ErrorReply(
                path,
                status(refusal.kind()),
                String.valueOf(refusal.getMessage()),
                refusal.field().orElse(null));
        refusal.retryAfter().ifPresent(wait -> reply.headers.put("Retry-After", Failures.inSeconds(wait)));
        return reply;
    }

    void sendTo(HttpServerResponse response) {
        response.setStatusCode(status);
        headers.forEach(response::putHeader);
        response.end(Buffer.buffer(body));
    }

    int status() {
        return status;
    }

    Map<String, String> headers() {
        return headers;
    }

    byte[] body() {
        return body;
    }

    private static ErrorReply unrouted(String path, WebApplicationException routing) {
        // Jakarta REST reports a parameter that it cannot convert as a 404 with a cause.
        if (routing.getCause() instanceof Refusal refusal) {
            return to(path, refusal);
        }
        int status = routing.getCause() == null ? routing.getResponse().getStatus() : 400;
        String detail = switch (status) {
            case 404 ->
                path.startsWith("/openai") || path.endsWith("/chat/completions")
                        ? "There is no route %s. Use Chat Completions, with a base_url that ends in /openai/v1."
                        : "There is no route %s. /q/openapi lists the routes.";
            case 405 -> "%s does not take this method. /q/openapi lists those that it takes.";
            case 406 -> "%s cannot answer in a type that the Accept header allows. Leave the header out.";
            case 415 -> "%s takes JSON. Send 'Content-Type: application/json'.";
            default -> "A parameter or header of the request to %s is malformed. /q/openapi describes them.";
        };
        return new ErrorReply(path, status, detail.formatted(Refusal.quote(path)), null);
    }

    private static int status(Refusal.Kind kind) {
        return switch (kind) {
            case INVALID -> 400;
            case UNAUTHENTICATED -> 401;
            case FORBIDDEN -> 403;
            case NOT_FOUND -> 404;
            case CONFLICT -> 409;
            case TOO_LARGE -> 413;
            case OVER_LIMIT -> 429;
            case UNAVAILABLE -> 503;
        };
    }

    private static ObjectNode openAiError(int status, String detail, @Nullable String field) {
        String code = switch (status) {
            case 401 -> "invalid_api_key";
            case 429 -> "rate_limit_exceeded";
            default -> null;
        };
        return OpenAiErrorBody.of(status, code, detail, field);
    }
}
