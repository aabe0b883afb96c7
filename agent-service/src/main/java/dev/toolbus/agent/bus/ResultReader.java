package dev.toolbus.agent.bus;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.results.ToolReply;
import dev.toolbus.agent.loop.Results;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import dev.toolbus.protocol.ResultRecord;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a result as a tool in any language may write it. One that cannot be accepted becomes its call's error. */
final class ResultReader {
    /** A larger record is read on another thread, and its output is stored beside the journal. */
    static final int SMALL_BYTES = 8 << 10;

    private static final Set<String> ADDRESS = Set.of("run_id", "tool_call_id", "reply_token");

    /** @param malformed why its tool's author should find the record among the dead letters */
    record Result(
            String runId,
            String replyToken,
            ToolReply reply,
            @Nullable String malformed) {
        /** Leaves out the token and the output. */
        @Override
        public String toString() {
            return "result of run " + runId;
        }
    }

    private ResultReader() {}

    /** Refuses only a record that does not say which call it answers. */
    static Result read(byte[] value) {
        if (value.length > ResultRecord.MAX_BYTES) {
            return failed(
                    address(value),
                    "is too large: %d bytes, and the limit is 1 MiB. Ask it for less".formatted(value.length),
                    null);
        }
        JsonNode json;
        // A factory pools the keys that it has read, however long they are.
        JsonFactory parsers = value.length > SMALL_BYTES ? new JsonFactory() : Json.MAPPER.getFactory();
        try (JsonParser parser = parsers.createParser(value)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw unreadable("It is not a JSON object.");
            }
            json = Json.MAPPER.readTree(parser);
        } catch (StreamConstraintsException | NumberFormatException e) {
            String why =
                    "has a number of more than %d digits or out of range, a key of more than %d bytes, or values nested more than %d deep"
                            .formatted(
                                    StorableJson.MAX_NUMBER_DIGITS, StorableJson.MAX_KEY_BYTES, StorableJson.MAX_DEPTH);
            return failed(address(value), why, null);
        } catch (IOException e) {
            // The parser's message quotes the record, which may hold a reply token.
            return failed(address(value), "is not valid UTF-8 JSON", "It is not valid UTF-8 JSON.");
        }
        return read(json, value.length > SMALL_BYTES);
    }

    private static Result read(JsonNode json, boolean large) {
        JsonNode error = json.path("error");
        if (!error.isMissingNode() && !error.isNull()) {
            String message = (error.isTextual() ? error : error.path("message")).asText("");
            String told = message.isBlank() ? "The tool failed and did not say why." : message;
            return result(
                    json,
                    callId -> new ToolReply.Failure(
                            callId, told, error.path("retryable").asBoolean(false)),
                    null);
        }
        JsonNode output = json.get("output");
        if (output == null) {
            return failed(json, "has neither 'output' nor 'error'", "It has neither 'output' nor 'error'.");
        }
        return StorableJson.fault(output)
                .map(fault -> failed(json, "has " + fault, null))
                .orElseGet(() -> result(
                        json,
                        callId -> large
                                ? new ToolReply.LargeOutput(callId, output.toString())
                                : new ToolReply.Output(callId, output),
                        null));
    }

    private static Result failed(JsonNode json, String why, @Nullable String malformed) {
        return result(json, callId -> new ToolReply.Failure(callId, Results.notAccepted(why), false), malformed);
    }

    private static Result result(JsonNode json, Function<String, ToolReply> reply, @Nullable String malformed) {
        String runId = id(json, "run_id", malformed);
        return new Result(
                runId,
                json.path("reply_token").asText(""),
                reply.apply(id(json, "tool_call_id", malformed)),
                malformed);
    }

    /** As much as can be found of whom a faulty record is for. Nothing else in it is kept. */
    private static JsonNode address(byte[] value) {
        JsonFactory lenient = JsonFactory.builder()
                .enable(
                        JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                        JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS,
                        JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNameLength(Integer.MAX_VALUE)
                        .maxNumberLength(Integer.MAX_VALUE)
                        .maxNestingDepth(100_000)
                        .build())
                .build();
        ObjectNode found = Json.object();
        try (JsonParser parser = lenient.createParser(new String(value, StandardCharsets.UTF_8))) {
            parser.nextToken();
            while (found.size() < ADDRESS.size() && parser.nextToken() == JsonToken.FIELD_NAME) {
                String field = parser.currentName();
                if (parser.nextToken().isScalarValue() && ADDRESS.contains(field)) {
                    found.put(field, parser.getText());
                }
                parser.skipChildren();
            }
        } catch (IOException broken) {
            return found;
        }
        return found;
    }

    private static String id(JsonNode json, String field, @Nullable String malformed) {
        JsonNode value = json.path(field);
        if (!value.isTextual() && !value.isIntegralNumber()) {
            throw unreadable(malformed == null ? "It has no '%s'.".formatted(field) : malformed);
        }
        return value.asText();
    }

    private static Refusal unreadable(String why) {
        return Refusal.of(Refusal.Kind.INVALID, why);
    }
}
