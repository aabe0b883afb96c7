package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.Quirk;
import dev.toolbus.agent.model.wire.WireNames;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes {@code messages}. Each is built anew: what a provider sent is often not what it takes back. */
final class MessageWriter {
    /** What Gemini takes in place of a signature, for a call that another model made. */
    private static final Map<String, Object> NO_SIGNATURE =
            Map.of("google", Map.of("thought_signature", "skip_thought_signature_validator"));

    private final JsonGenerator out;
    private final Dialect dialect;

    MessageWriter(JsonGenerator out, Dialect dialect) {
        this.out = out;
        this.dialect = dialect;
    }

    void write(List<Message> messages) throws IOException {
        out.writeArrayFieldStart("messages");
        for (Message message : messages) {
            out.writeStartObject();
            if (message instanceof Message.Instructions instructions) {
                text("system", instructions.text());
            } else if (message instanceof Message.User user) {
                text("user", user.text());
            } else if (message instanceof Message.ToolResult result) {
                text("tool", result.text());
                out.writeStringField("tool_call_id", id(result.callId()));
            } else if (message instanceof Message.Assistant assistant) {
                assistant(assistant);
            } else {
                throw new IllegalArgumentException("No wire form for " + message.getClass());
            }
            out.writeEndObject();
        }
        out.writeEndArray();
    }

    private void text(String role, String text) throws IOException {
        out.writeStringField("role", role);
        out.writeStringField("content", text);
    }

    private void assistant(Message.Assistant message) throws IOException {
        boolean calls = !message.calls().isEmpty();
        boolean speaks = !message.text().isBlank() && !(calls && dialect.has(Quirk.NO_TEXT_BESIDE_CALLS));
        out.writeStringField("role", "assistant");
        if (speaks || dialect.has(Quirk.EMPTY_TEXT_BESIDE_CALLS)) {
            out.writeStringField("content", speaks ? message.text() : "");
        }
        JsonNode echoed = dialect.has(Quirk.NO_REASONING) ? MissingNode.getInstance() : echo(message.echo());
        if (dialect.has(Quirk.REASONING_ON_EVERY_MESSAGE) && !echoed.has("reasoning_content")) {
            out.writeStringField("reasoning_content", "");
        }
        if (calls) {
            out.writeArrayFieldStart("tool_calls");
            for (int i = 0; i < message.calls().size(); i++) {
                call(message.calls().get(i), i == 0);
            }
            out.writeEndArray();
        }
    }

    private void call(Message.Call call, boolean first) throws IOException {
        out.writeStartObject();
        out.writeStringField("id", id(call.id()));
        out.writeStringField("type", "function");
        out.writeObjectFieldStart("function");
        out.writeStringField("name", WireNames.tool(call.name()));
        out.writeStringField("arguments", call.arguments().toString());
        out.writeEndObject();
        if (echo(call.echo()).isEmpty() && first && dialect.has(Quirk.PLACEHOLDER_SIGNATURES)) {
            out.writePOJOField("extra_content", NO_SIGNATURE);
        }
        out.writeEndObject();
    }

    /** Writes and returns the fields that this endpoint sent. */
    private JsonNode echo(@Nullable ObjectNode echo) throws IOException {
        JsonNode fields = echo == null ? MissingNode.getInstance() : echo.path(dialect.origin());
        for (Map.Entry<String, JsonNode> field : fields.properties()) {
            out.writeFieldName(field.getKey());
            out.writeTree(field.getValue());
        }
        return fields;
    }

    private String id(String id) {
        return dialect.has(Quirk.NINE_CHARACTER_IDS) ? WireNames.nineCharacterId(id) : id;
    }
}
