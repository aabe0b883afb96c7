package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.runs.ChatMessage.ChatCall;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes one run's completion, whole or in chunks. {@code created} is in seconds. */
record Envelope(UUID runId, String agent, long created) {
    ObjectNode whole(Answer answer, Run.RunUsage usage) {
        boolean onlyCalls = answer.content().isEmpty() && !answer.calls().isEmpty();
        ObjectNode message = Json.object().put("role", "assistant").put("content", onlyCalls ? null : answer.content());
        if (!answer.calls().isEmpty()) {
            ArrayNode calls = message.putArray("tool_calls");
            answer.calls().forEach(call -> calls.add(call(call)));
        }
        return with(usage, choice("chat.completion", "message", message, answer.finishReason()));
    }

    ObjectNode opening() {
        return chunk(Json.object().put("role", "assistant").put("content", ""), null);
    }

    ObjectNode text(String text) {
        return chunk(Json.object().put("content", text), null);
    }

    ObjectNode call(int index, ChatCall call) {
        ObjectNode delta = Json.object();
        delta.putArray("tool_calls").add(call(call).put("index", index));
        return chunk(delta, null);
    }

    /** Only a client that asked for it expects a chunk without choices. */
    List<ObjectNode> closing(String finishReason, Run.RunUsage usage, boolean usageChunk) {
        ObjectNode finish = chunk(Json.object(), finishReason);
        return usageChunk ? List.of(finish, with(usage, head("chat.completion.chunk"))) : List.of(with(usage, finish));
    }

    private ObjectNode chunk(ObjectNode delta, @Nullable String finishReason) {
        return choice("chat.completion.chunk", "delta", delta, finishReason);
    }

    private ObjectNode choice(String kind, String field, ObjectNode message, @Nullable String finishReason) {
        ObjectNode reply = head(kind);
        ObjectNode choice = reply.withArrayProperty("choices").addObject().put("index", 0);
        choice.set(field, message);
        choice.putNull("logprobs").put("finish_reason", finishReason);
        return reply;
    }

    private ObjectNode head(String kind) {
        ObjectNode head = Json.object()
                .put("id", "chatcmpl-" + runId)
                .put("object", kind)
                .put("created", created)
                .put("model", agent);
        head.putArray("choices");
        return head;
    }

    private static ObjectNode call(ChatCall call) {
        ObjectNode written = Json.object().put("id", call.id()).put("type", call.type());
        written.putObject("function")
                .put("name", call.function().name())
                .put("arguments", call.function().arguments());
        return written;
    }

    private static ObjectNode with(Run.RunUsage usage, ObjectNode reply) {
        reply.putObject("usage")
                .put("prompt_tokens", usage.inputTokens())
                .put("completion_tokens", usage.outputTokens())
                .put("total_tokens", usage.inputTokens() + usage.outputTokens());
        return reply;
    }
}
