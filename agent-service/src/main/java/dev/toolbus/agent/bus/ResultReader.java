package dev.toolbus.agent.bus;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import dev.toolbus.protocol.ResultRecord;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a result as a tool in any language may write it. One that is past a limit becomes that tool's error. */
public final class ResultReader {
    /** Far enough below the parser's own limit that the result can be stored inside an entry and read back. */
    static final int MAX_DEPTH = 200;

    private ResultReader() {}

    /** Refuses a record that does not say which call it answers, and how. */
    public static ResultRecord read(byte @Nullable [] value) {
        JsonNode json = parse(value == null ? new byte[0] : value);
        String runId = text(json, "run_id");
        String callId = text(json, "tool_call_id");
        String token = json.path("reply_token").asText("");
        ResultRecord.Failure failure = failure(json, value == null ? 0 : value.length);
        return new ResultRecord(runId, callId, token, failure == null ? json.get("output") : null, failure);
    }

    private static ResultRecord.@Nullable Failure failure(JsonNode json, int bytes) {
        if (bytes > ResultRecord.MAX_BYTES) {
            return new ResultRecord.Failure(
                    "The tool ran, but its result is too large: %d bytes, and the limit is 1 MiB. Ask it for less."
                            .formatted(bytes),
                    false);
        }
        if (isDeeperThan(json, MAX_DEPTH)) {
            return new ResultRecord.Failure(
                    "The tool ran, but its result is nested more than %d deep.".formatted(MAX_DEPTH), false);
        }
        JsonNode error = json.path("error");
        if (error.isMissingNode() || error.isNull()) {
            if (!json.has("output")) {
                throw unreadable("It has neither 'output' nor 'error'.");
            }
            return null;
        }
        String message = (error.isTextual() ? error : error.path("message")).asText("");
        return new ResultRecord.Failure(
                message.isBlank() ? "The tool failed and did not say why." : message,
                error.path("retryable").asBoolean(false));
    }

    private static boolean isDeeperThan(JsonNode json, int depth) {
        for (JsonNode child : json) {
            if (depth == 0 || isDeeperThan(child, depth - 1)) {
                return true;
            }
        }
        return false;
    }

    private static JsonNode parse(byte[] value) {
        try (JsonParser parser = Json.MAPPER.createParser(value)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw unreadable("It is not a JSON object.");
            }
            return Json.MAPPER.readTree(parser);
        } catch (IOException | NumberFormatException e) {
            // The parser's message quotes the record, which may hold a reply token.
            throw unreadable("It is not valid UTF-8 JSON.");
        }
    }

    private static String text(JsonNode json, String field) {
        JsonNode value = json.path(field);
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw unreadable("It has no '%s'.".formatted(field));
        }
        return value.asText();
    }

    private static Refusal unreadable(String why) {
        return Refusal.of(Refusal.Kind.INVALID, why);
    }
}
