package dev.toolbus.agent.runs;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.node.POJONode;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.journal.StoredOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Stands in a view for JSON that is stored beside the journal. Only {@link JsonParts} can write it, a slice at a time,
 * so a view of any run is small.
 *
 * @param textBefore present if the value is a string: this text, and then the payload as the model reads it
 * @param isString the payload is itself a JSON string
 */
public record StoredJson(Payload payload, @Nullable String textBefore, boolean isString) implements JsonSerializable {
    static JsonNode output(StoredOutput stored) {
        return new POJONode(new StoredJson(stored.output(), null, false));
    }

    static JsonNode text(String before, StoredOutput stored) {
        return new POJONode(new StoredJson(stored.shown(), before, stored.shownIsString()));
    }

    @Override
    public void serialize(JsonGenerator out, SerializerProvider serializers) throws IOException {
        if (!(out.getOutputTarget() instanceof JsonParts.Collector parts)) {
            throw new IllegalStateException("A view of a run must be written through JsonParts");
        }
        out.writeRawValue("");
        out.flush();
        parts.leaveRoomFor(this);
    }

    @Override
    public void serializeWithType(JsonGenerator out, SerializerProvider serializers, TypeSerializer types)
            throws IOException {
        serialize(out, serializers);
    }
}
