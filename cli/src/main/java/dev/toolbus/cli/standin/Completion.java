package dev.toolbus.cli.standin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.cli.support.Json;

/** A reply in the Chat Completions format. The stand-in has no tokens, so it reports one for every four bytes. */
record Completion(ObjectNode message, int requestBytes) {
    private static final int BYTES_PER_TOKEN = 4;

    String whole() {
        return last("chat.completion", "message", message).toString();
    }

    String streamed() {
        StringBuilder events = new StringBuilder();
        for (String word : Json.text(message.path("content")).split("(?<= )", -1)) {
            ObjectNode chunk =
                    reply("chat.completion.chunk", "delta", Json.object().put("content", word));
            events.append("data: ").append(chunk).append("\n\n");
        }
        ObjectNode rest = message.deepCopy().without("content");
        return events + "data: " + last("chat.completion.chunk", "delta", rest) + "\n\ndata: [DONE]\n\n";
    }

    private ObjectNode last(String object, String field, ObjectNode content) {
        ObjectNode reply = reply(object, field, content);
        reply.withObject("/choices/0").put("finish_reason", message.has("tool_calls") ? "tool_calls" : "stop");
        reply.putObject("usage")
                .put("prompt_tokens", requestBytes / BYTES_PER_TOKEN)
                .put("completion_tokens", message.toString().length() / BYTES_PER_TOKEN);
        return reply;
    }

    private static ObjectNode reply(String object, String field, ObjectNode content) {
        ObjectNode reply = Json.object().put("object", object).put("model", StandInServer.MODEL);
        reply.putArray("choices").addObject().put("index", 0).set(field, content);
        return reply;
    }
}
