package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.loop.journal.Message;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A message in Chat Completions form. */
public record ChatMessage(
        String role,

        @JsonInclude(JsonInclude.Include.ALWAYS) @Schema(implementation = String.class) @Nullable
        JsonNode content,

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
                    "assistant",
                    reply.text().isEmpty() ? null : TextNode.valueOf(reply.text()),
                    calls.isEmpty() ? null : calls,
                    null);
        }
        if (message instanceof Message.ToolResult result) {
            JsonNode content = result.stored() == null
                    ? TextNode.valueOf(result.text())
                    : StoredJson.text(result.text(), result.stored());
            return new ChatMessage("tool", content, null, result.callId());
        }
        if (message instanceof Message.User || message instanceof Message.Instructions) {
            return new ChatMessage(
                    message instanceof Message.User ? "user" : "system", TextNode.valueOf(message.text()), null, null);
        }
        throw new IllegalArgumentException("No view of " + message.getClass());
    }
}
