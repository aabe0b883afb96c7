package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.api.rest.EventStream;
import dev.toolbus.agent.runs.ChatMessage.ChatCall;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes one run's chat completion, whole or in chunks. {@code created} is in seconds. */
record ChatEnvelope(UUID runId, String agent, long created, boolean usageChunk) implements Envelope {
    @Override
    public ObjectNode whole(Answer answer, Run.RunUsage usage) {
        boolean onlyCalls = answer.content().isEmpty() && !answer.calls().isEmpty();
        ObjectNode message = Json.object().put("role", "assistant").put("content", onlyCalls ? null : answer.content());
        if (!answer.calls().isEmpty()) {
            ArrayNode calls = message.putArray("tool_calls");
            answer.calls().forEach(call -> calls.add(call(call)));
        }
        return with(usage, choice("chat.completion", "message", message, finishReason(answer)));
    }

    @Override
    public List<EventStream.Frame> opening() {
        return List.of(frame(chunk(Json.object().put("role", "assistant").put("content", ""), null)));
    }

    @Override
    public List<EventStream.Frame> text(String text) {
        return List.of(frame(chunk(Json.object().put("content", text), null)));
    }

    @Override
    public List<EventStream.Frame> closing(Answer answer, Run.RunUsage usage) {
        List<EventStream.Frame> frames = new ArrayList<>();
        for (ChatCall call : answer.calls()) {
            ObjectNode delta = Json.object();
            delta.putArray("tool_calls").add(call(call).put("index", frames.size()));
            frames.add(frame(chunk(delta, null)));
        }
        ObjectNode finish = chunk(Json.object(), finishReason(answer));
        if (usageChunk) {
            // Only a client that asked for it expects a chunk without choices.
            frames.add(frame(finish));
        }
        frames.add(frame(with(usage, usageChunk ? head("chat.completion.chunk") : finish)));
        frames.add(EventStream.Frame.ofText(null, "[DONE]"));
        return frames;
    }

    /** It ends the stream in place of {@code [DONE]}, and OpenAI's clients raise it. */
    @Override
    public List<EventStream.Frame> failure(OpenAiError error) {
        return List.of(frame(error.body()));
    }

    private static String finishReason(Answer answer) {
        return switch (answer.finish()) {
            case COMPLETE -> answer.calls().isEmpty() ? "stop" : "tool_calls";
            case LENGTH -> "length";
            case CONTENT_FILTER -> "content_filter";
        };
    }

    private static EventStream.Frame frame(ObjectNode data) {
        return EventStream.Frame.ofText(null, Json.storable(data));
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
                .put("total_tokens", usage.inputTokens() + usage.outputTokens())
                .putObject("prompt_tokens_details")
                .put("cached_tokens", usage.cachedInputTokens());
        return reply;
    }
}
