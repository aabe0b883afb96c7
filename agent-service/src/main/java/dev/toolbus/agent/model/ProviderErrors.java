package dev.toolbus.agent.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.model.Fault.Kind;
import dev.toolbus.protocol.Json;
import java.util.regex.Pattern;

/**
 * Reads an error in any provider's shape. Status codes say too little: a spent quota and a busy minute are both 429.
 */
public final class ProviderErrors {
    private static final Pattern OVERFLOW = anyOf(
            "context[ _](?:length|size|window|limit)",
            "maximum context",
            "(?:prompt|input|messages?) (?:is |are )?too (?:long|large)",
            "too[ _]many[ _](?:prompt[ _]|input[ _])?tokens",
            "maximum (?:prompt|model|input) length",
            "input token count",
            "range of input length",
            "model token limit",
            "`inputs` tokens",
            "reduce the length");
    private static final Pattern QUOTA = anyOf("per[ _-]?day", "daily", "hard[ _]limit");
    /** These mean a spent quota under any status. */
    private static final Pattern NO_CREDIT = anyOf(
            "insufficient[ _](?:quota|balance|credits)",
            "credit balance",
            "billing_(?:error|hard_limit)",
            "reached your specified .{0,20}usage limit");
    /** More than the account may send in a minute, so it never passes at this size. */
    private static final Pattern OVER_RATE_AT_ONCE = anyOf("request too large");
    /** The provider could not read what its model wrote, which another try may mend. */
    private static final Pattern BAD_OUTPUT = anyOf("output_parse_failed", "json_validate_failed");

    private static final Pattern FILTERED = anyOf(
            "\"code\":\"content_(?:filter|policy_violation)\"",
            "ResponsibleAIPolicyViolation",
            "data_inspection_failed",
            "content exists risk",
            "content filtering policy",
            "flagged as potentially violating");
    private static final Pattern BAD_KEY =
            anyOf("(?:invalid|incorrect)[ _]api[ _]key", "api[ _]key[ _](?:not valid|invalid)");
    private static final Pattern BAD_CALL = anyOf("tool_use_failed", "(?:error parsing|failed to parse) tool call");
    /** llama.cpp answers 500 to requests that it will never take. */
    private static final Pattern UNSUPPORTED = anyOf("jinja", "cannot use tools", "unsupported param", "not supported");

    private ProviderErrors() {}

    /** For a response whose status is not 2xx. The body may be JSON, an event stream, a proxy's page or nothing. */
    public static Fault of(int status, String body) {
        int json = body.indexOf('{');
        try {
            return of(
                    status,
                    "answered " + status,
                    json < 0 ? TextNode.valueOf(body) : Json.MAPPER.readTree(body.substring(json)));
        } catch (JsonProcessingException notJson) {
            return of(status, "answered " + status, TextNode.valueOf(body));
        }
    }

    /** For an error inside a 200, which may name the status that it stands for. */
    public static Fault inside(JsonNode body) {
        JsonNode error = body.path("error").isObject() ? body.get("error") : body;
        int status = error.path("status_code").asInt(error.path("code").asInt());
        if (status < 400 || status > 599) {
            status = statusOf(
                    error.path("type").asText() + " " + error.path("code").asText());
        }
        return of(status, "reported an error", body);
    }

    private static int statusOf(String typeAndCode) {
        if (typeAndCode.contains("rate_limit")) {
            return 429;
        }
        if (typeAndCode.contains("authentication") || typeAndCode.contains("permission")) {
            return 401;
        }
        return typeAndCode.contains("invalid_request") || typeAndCode.contains("invalid_prompt") ? 400 : 500;
    }

    public static boolean isError(JsonNode body) {
        JsonNode error = body.path("error");
        if (error.isObject()) {
            return error.valueStream().anyMatch(ProviderErrors::saysSomething);
        }
        return saysSomething(error) || body.path("object").asText().equals("error");
    }

    private static boolean saysSomething(JsonNode value) {
        return value.isTextual() ? !value.textValue().isEmpty() : value.asBoolean() || !value.isEmpty();
    }

    private static Fault of(int status, String lead, JsonNode body) {
        String words = words(body).strip();
        String all = body.toString();
        return new Fault(kind(status, all), words.isEmpty() ? lead : lead + ": " + words, RetryAfter.inBody(all));
    }

    private static Kind kind(int status, String body) {
        if (BAD_OUTPUT.matcher(body).find()) {
            return Kind.PASSING;
        }
        if (BAD_CALL.matcher(body).find()) {
            return Kind.BAD_CALL;
        }
        if (status == 402 || NO_CREDIT.matcher(body).find()) {
            return Kind.QUOTA;
        }
        if (FILTERED.matcher(body).find()) {
            return Kind.FILTERED;
        }
        if (status == 401 || status == 403 || BAD_KEY.matcher(body).find()) {
            return Kind.BAD_KEY;
        }
        if (status == 429 && !OVER_RATE_AT_ONCE.matcher(body).find()) {
            return QUOTA.matcher(body).find() ? Kind.QUOTA : Kind.PASSING;
        }
        if (status == 413 || status == 429 || OVERFLOW.matcher(body).find()) {
            return Kind.OVERFLOW;
        }
        if (status == 400
                || status == 422
                || (status == 500 && UNSUPPORTED.matcher(body).find())) {
            return Kind.REFUSED;
        }
        boolean passing = status == 408 || status == 409 || (status >= 500 && status != 501);
        if (!passing) {
            return Kind.LASTING;
        }
        return QUOTA.matcher(body).find() ? Kind.QUOTA : Kind.PASSING;
    }

    private static String words(JsonNode body) {
        for (String field : new String[] {"error", "message", "detail"}) {
            if (saysSomething(body.path(field)) && !body.get(field).isBoolean()) {
                // OpenRouter's own message is only "Provider returned error".
                JsonNode upstream = body.path("metadata").path("raw");
                return words(body.get(field)) + (upstream.isTextual() ? " " + upstream.textValue() : "");
            }
        }
        return body.isTextual() ? body.textValue() : body.toString();
    }

    private static Pattern anyOf(String... phrases) {
        return Pattern.compile(String.join("|", phrases), Pattern.CASE_INSENSITIVE);
    }
}
