package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.journal.ToolChoice.Mode;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.PreparedRequest;
import dev.toolbus.agent.model.wire.Quirk;
import dev.toolbus.agent.model.wire.ToolDefinitions;
import dev.toolbus.agent.schema.PortableSchema;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a Chat Completions request. It holds what was configured and no more, since providers refuse the unknown. */
final class RequestWriter {
    private static final Set<String> OURS =
            Set.of("model", "messages", "tools", "tool_choice", "stream", "stream_options", "n");

    private final JsonGenerator out;
    private final Dialect dialect;

    private RequestWriter(JsonGenerator out, Dialect dialect) {
        this.out = out;
        this.dialect = dialect;
    }

    static byte[] write(ModelRequest request, Dialect dialect) {
        ByteArrayBuilder bytes = new ByteArrayBuilder(2048);
        try (JsonGenerator out = Json.MAPPER.createGenerator(bytes)) {
            new RequestWriter(out, dialect).request(request);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private void request(ModelRequest request) throws IOException {
        PreparedRequest prepared = PreparedRequest.of(request, offered(request), dialect);
        boolean nativeTools = !prepared.tools().isEmpty();
        ObjectNode format = responseFormat(request);
        out.writeStartObject();
        out.writeStringField("model", dialect.model());
        new MessageWriter(out, dialect).write(prepared.messages());
        if (nativeTools) {
            out.writeArrayFieldStart("tools");
            for (BoundTool tool : prepared.tools()) {
                ToolDefinitions.write(out, tool);
            }
            out.writeEndArray();
            toolChoice(prepared.choice());
        }
        for (Map.Entry<String, JsonNode> parameter : request.parameters().properties()) {
            String name = parameter.getKey();
            boolean replaced = format != null && name.equals("response_format");
            if (!OURS.contains(name) && !replaced && (nativeTools || !name.equals("parallel_tool_calls"))) {
                out.writeFieldName(parameterName(name));
                out.writeTree(parameter.getValue());
            }
        }
        if (format != null) {
            out.writePOJOField("response_format", format);
        }
        streaming();
        out.writeEndObject();
    }

    /** Several servers ignore a named choice; offering that tool alone leaves them little else to do. */
    private static List<BoundTool> offered(ModelRequest request) {
        String named = request.toolChoice().tool();
        return named == null
                ? request.tools()
                : request.tools().stream()
                        .filter(tool -> tool.alias().equals(named))
                        .toList();
    }

    /**
     * Local servers hold every token to the format, so that no tool could be called. Beside tools it is therefore sent
     * only once the model has tried to answer, and is being corrected.
     */
    private @Nullable ObjectNode responseFormat(ModelRequest request) {
        ObjectNode schema = request.outputSchema();
        if (schema == null
                || dialect.has(Quirk.NO_OUTPUT_FORMAT)
                || !schema.path("type").asText().equals("object")) {
            return null;
        }
        boolean mayCall = !request.tools().isEmpty() && request.toolChoice().mode() != Mode.NONE;
        boolean corrected = request.messages().get(request.messages().size() - 1) instanceof Message.Note;
        // With tools in the prompt, the correction may be asking for a call.
        if (mayCall && !(corrected && dialect.toolFormat() == ToolFormat.NATIVE)) {
            return null;
        }
        ObjectNode portable = PortableSchema.of(schema);
        if (portable.path("properties").isEmpty()) {
            return Json.object().put("type", "json_object");
        }
        ObjectNode format = Json.object().put("type", "json_schema");
        format.putObject("json_schema").put("name", "result").set("schema", portable);
        return format;
    }

    private void toolChoice(ToolChoice choice) throws IOException {
        if (choice.mode() == Mode.AUTO) {
            return;
        }
        if (choice.mode() == Mode.NAMED && !dialect.has(Quirk.NO_NAMED_CHOICE)) {
            out.writeObjectFieldStart("tool_choice");
            out.writeStringField("type", "function");
            out.writeObjectFieldStart("function");
            out.writeStringField("name", choice.tool());
            out.writeEndObject();
            out.writeEndObject();
        } else {
            out.writeStringField("tool_choice", choice.mode() == Mode.NONE ? "none" : "required");
        }
    }

    private String parameterName(String name) {
        if (name.equals("max_tokens") || name.equals("max_output_tokens")) {
            return dialect.has(Quirk.MAX_COMPLETION_TOKENS) ? "max_completion_tokens" : "max_tokens";
        }
        return name.equals("max_completion_tokens") && dialect.has(Quirk.MAX_TOKENS) ? "max_tokens" : name;
    }

    private void streaming() throws IOException {
        out.writeBooleanField("stream", !dialect.has(Quirk.NO_STREAMING));
        if (!dialect.has(Quirk.NO_STREAMING) && !dialect.has(Quirk.NO_STREAM_OPTIONS)) {
            out.writeObjectFieldStart("stream_options");
            out.writeBooleanField("include_usage", true);
            out.writeEndObject();
        }
    }
}
