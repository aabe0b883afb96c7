package dev.toolbus.agent.model.chatcompletions;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.journal.ToolChoice.Mode;
import dev.toolbus.agent.model.ToolFormat;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
        List<BoundTool> tools = offered(request);
        boolean nativeTools = dialect.toolFormat() == ToolFormat.NATIVE && !tools.isEmpty();
        out.writeStartObject();
        out.writeStringField("model", dialect.model());
        new MessageWriter(out, dialect).write(RoleOrder.arrange(messages(request, tools), dialect));
        if (nativeTools) {
            out.writeArrayFieldStart("tools");
            for (BoundTool tool : tools) {
                ToolDefinitions.write(out, tool);
            }
            out.writeEndArray();
            toolChoice(request.toolChoice());
        }
        for (Map.Entry<String, JsonNode> parameter : request.parameters().properties()) {
            String name = parameter.getKey();
            if (!OURS.contains(name) && (nativeTools || !name.equals("parallel_tool_calls"))) {
                out.writeFieldName(parameterName(name));
                out.writeTree(parameter.getValue());
            }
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

    private List<Message> messages(ModelRequest request, List<BoundTool> tools) {
        Mode mode = request.toolChoice().mode();
        List<Message> messages = switch (dialect.toolFormat()) {
            case NATIVE -> request.messages();
            case HERMES -> new HermesPrompt().rewrite(request.messages(), mode == Mode.NONE ? List.of() : tools);
            case LLAMA -> new LlamaPrompt().rewrite(request.messages(), mode == Mode.NONE ? List.of() : tools);
        };
        boolean forced = !tools.isEmpty() && (mode == Mode.REQUIRED || mode == Mode.NAMED);
        if (!forced || (dialect.toolFormat() == ToolFormat.NATIVE && !dialect.has(Quirk.NO_FORCED_CHOICE))) {
            return messages;
        }
        List<Message> urged = new ArrayList<>(messages);
        String which = tools.size() == 1 ? "the function " + tools.get(0).alias() : "at least one function";
        urged.add(new Message.Instructions("In this reply you must call " + which + "."));
        return urged;
    }

    private void toolChoice(ToolChoice choice) throws IOException {
        if (choice.mode() == Mode.AUTO || dialect.has(Quirk.NO_FORCED_CHOICE)) {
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
        if (name.equals("max_tokens") && dialect.has(Quirk.MAX_COMPLETION_TOKENS)) {
            return "max_completion_tokens";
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
