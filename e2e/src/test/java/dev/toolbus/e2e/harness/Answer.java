package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Json.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What a {@link ScriptedModel} sends back. For full control, such as a stream that stalls, write one as a lambda. */
public interface Answer {
    void send(HttpExchange exchange, boolean streamed) throws IOException, InterruptedException;

    static Answer text(String content) {
        return message(json("{role: 'assistant', content: %s}", content));
    }

    /** One call, with an id of its own. */
    static Answer call(String tool, Object arguments) {
        return calls(toolCall(Names.unique("call"), tool, arguments));
    }

    static Answer calls(JsonNode... toolCalls) {
        return message(json("{role: 'assistant', content: null, tool_calls: %s}", List.of(toolCalls)));
    }

    /** The arguments are JSON, or a string that is sent as it is. */
    static JsonNode toolCall(String id, String tool, Object arguments) {
        return json("{id: %s, type: 'function', function: {name: %s, arguments: %s}}", id, tool, arguments.toString());
    }

    /** Text that ends with that finish reason. */
    static Answer stopped(String content, String finishReason) {
        return raw(
                200,
                "application/json",
                json("{choices: [{message: {content: %s}, finish_reason: %s}]}", content, finishReason)
                        .toString());
    }

    static Answer raw(int status, String contentType, String body) {
        return (exchange, streamed) -> Loopback.reply(exchange, status, contentType, body);
    }

    /** An assistant message, in the form that was asked for. It always costs 10 tokens in and 5 out. */
    static Answer message(JsonNode message) {
        return (exchange, streamed) -> {
            String finish = message.has("tool_calls") ? "tool_calls" : "stop";
            JsonNode last = json(
                    "{choices: [{index: 0, %s: %s, finish_reason: %s}], usage: {prompt_tokens: 10, completion_tokens: 5}}",
                    streamed ? "delta" : "message", streamed ? json("{}") : message, finish);
            if (!streamed) {
                Loopback.reply(exchange, 200, "application/json", last.toString());
                return;
            }
            StringBuilder events = new StringBuilder();
            deltas(message).forEach(delta -> events.append(chunk(delta)));
            Loopback.reply(exchange, 200, "text/event-stream", events + "data: " + last + "\n\ndata: [DONE]\n\n");
        };
    }

    /** One event of a streamed reply. */
    static String chunk(JsonNode delta) {
        return "data: " + json("{choices: [{index: 0, delta: %s}]}", delta) + "\n\n";
    }

    /** Text comes word by word, and a call's arguments after its name, as from a real provider. */
    private static List<JsonNode> deltas(JsonNode message) {
        List<JsonNode> deltas = new ArrayList<>(List.of(json("{role: 'assistant'}")));
        if (message.hasNonNull("content")) {
            for (String word : message.path("content").asText().split("(?<= )", -1)) {
                deltas.add(json("{content: %s}", word));
            }
        }
        ArrayNode calls = message.deepCopy().withArrayProperty("tool_calls");
        for (int index = 0; index < calls.size(); index++) {
            ObjectNode call = ((ObjectNode) calls.get(index)).put("index", index);
            JsonNode arguments = call.withObjectProperty("function").remove("arguments");
            deltas.add(json("{tool_calls: [%s]}", call));
            deltas.add(json("{tool_calls: [{index: %s, function: {arguments: %s}}]}", index, arguments));
        }
        return deltas;
    }
}
