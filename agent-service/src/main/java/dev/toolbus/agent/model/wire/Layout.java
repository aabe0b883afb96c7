package dev.toolbus.agent.model.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The order of a reply's parts, for protocols that want their reasoning back unchanged and in its place. It is stored as
 * the message's echo, under the endpoint that sent it. Text and calls are only marked, since the message holds them.
 */
public final class Layout {
    private static final String MARK = "toolbus";

    /** One part to send back: text, a call, or else {@code fields} as they came. A mark's fields are what it kept. */
    public record Part(ObjectNode fields, @Nullable String text, Message.@Nullable Call call) {
        public boolean isOpaque() {
            return text == null && call == null;
        }
    }

    private final ArrayNode parts = Json.MAPPER.createArrayNode();
    private boolean worthKeeping;

    public void opaque(ObjectNode part) {
        parts.add(part);
        worthKeeping = true;
    }

    public void text(ObjectNode kept) {
        mark("text", kept);
    }

    public void call(ObjectNode kept) {
        mark("call", kept);
    }

    public @Nullable ObjectNode echo(Dialect dialect) {
        return worthKeeping ? Json.object().set(dialect.origin(), parts) : null;
    }

    /** The message's text and calls, with what this endpoint sent between them. All the text stands at its first place. */
    public static List<Part> of(Message.Assistant message, Dialect dialect) {
        JsonNode stored = message.echo() == null || dialect.has(Quirk.NO_REASONING)
                ? MissingNode.getInstance()
                : message.echo().path(dialect.origin());
        List<Part> parts = new ArrayList<>();
        Iterator<Message.Call> calls = message.calls().iterator();
        boolean textOwed = !message.text().isBlank();
        for (JsonNode part : stored) {
            ObjectNode fields = Json.object().setAll((ObjectNode) part);
            JsonNode mark = fields.remove(MARK);
            if (mark == null) {
                parts.add(new Part(fields, null, null));
            } else if (mark.asText().equals("text") && textOwed) {
                parts.add(new Part(fields, message.text(), null));
                textOwed = false;
            } else if (mark.asText().equals("call") && calls.hasNext()) {
                parts.add(new Part(fields, null, calls.next()));
            }
        }
        if (textOwed) {
            parts.add(new Part(Json.object(), message.text(), null));
        }
        calls.forEachRemaining(call -> parts.add(new Part(Json.object(), null, call)));
        return parts;
    }

    private void mark(String kind, ObjectNode kept) {
        worthKeeping |= !kept.isEmpty();
        parts.add(kept.put(MARK, kind));
    }
}
