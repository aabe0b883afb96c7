package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.agent.loop.journal.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message in Chat Completions form. */
public record ChatMessage(
        String role,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String content,
        @Nullable List<ChatCall> toolCalls,
        @Nullable String toolCallId) {

    public record ChatCall(String id, String type, ChatFunction function) {}

    /** {@code arguments} is JSON text. */
    public record ChatFunction(String name, String arguments) {}

    static ChatMessage of(Message message) {
        if (message instanceof Message.Assistant reply) {
            List<ChatCall> calls = reply.calls().stream()
                    .map(call -> new ChatCall(
                            call.id(),
                            "function",
                            new ChatFunction(call.name(), call.arguments().toString())))
                    .toList();
            return new ChatMessage(
                    "assistant", reply.text().isEmpty() ? null : reply.text(), calls.isEmpty() ? null : calls, null);
        }
        if (message instanceof Message.ToolResult result) {
            return new ChatMessage("tool", result.text(), null, result.callId());
        }
        return message instanceof Message.User said
                ? new ChatMessage("user", said.text(), null, null)
                : new ChatMessage("system", ((Message.Instructions) message).text(), null, null);
    }
}
