package dev.toolbus.agent.model.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** Tools in OpenAI's form, which the prompt formats use too. */
public final class ToolDefinitions {
    private ToolDefinitions() {}

    /** One definition to a line. */
    static String asLines(List<BoundTool> tools) {
        StringWriter lines = new StringWriter();
        try (JsonGenerator out = Json.MAPPER.createGenerator(lines)) {
            out.setRootValueSeparator(null);
            for (BoundTool tool : tools) {
                write(out, tool);
                out.writeRaw('\n');
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return lines.toString();
    }

    public static void write(JsonGenerator out, BoundTool tool) throws IOException {
        out.writeStartObject();
        out.writeStringField("type", "function");
        out.writeObjectFieldStart("function");
        out.writeStringField("name", tool.alias());
        out.writeStringField("description", tool.description());
        out.writeFieldName("parameters");
        out.writeTree(portable(tool.offeredParameters()));
        out.writeEndObject();
        out.writeEndObject();
    }

    /** OpenAI wants {@code type} and {@code properties} even without parameters, and Gemini refuses {@code $schema}. */
    public static ObjectNode portable(ObjectNode schema) {
        if (schema.has("type") && schema.has("properties") && !schema.has("$schema")) {
            return schema;
        }
        ObjectNode copy = Json.object().put("type", "object");
        copy.putObject("properties");
        copy.setAll(schema);
        copy.remove("$schema");
        return copy;
    }
}
