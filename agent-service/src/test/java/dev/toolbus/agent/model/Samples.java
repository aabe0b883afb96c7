package dev.toolbus.agent.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;

/** Tools, requests and responses for the tests. JSON is written with ' for ". */
public final class Samples {
    public static final List<BoundTool> TOOLS = List.of(
            tool(
                    "weather",
                    json("{'type': 'object', 'properties': {'city': {'type': 'string'}}, 'required': ['city']}")),
            tool("order", json("""
                    {'type': 'object', 'required': ['sku', 'quantity'], 'properties': {
                      'sku': {'type': 'string'}, 'quantity': {'type': 'integer'}, 'gift': {'type': 'boolean'},
                      'tags': {'type': 'array', 'items': {'type': 'string'}}, 'note': {'type': 'string'}}}""")),
            tool("write", json("{'type': 'object', 'properties': {'text': {'type': 'string'}}}")),
            tool("menu", json("{}")));

    public static final String STOP = "data: {\"choices\": [{\"finish_reason\": \"stop\"}]}\n\ndata: [DONE]\n\n";

    private Samples() {}

    public static BoundTool tool(String name, ObjectNode schema) {
        return new BoundTool(
                name,
                name,
                new Target.Service("shop", 1),
                "",
                schema,
                schema,
                Effect.READ_ONLY,
                1,
                false,
                false,
                Map.of(),
                Map.of(),
                null);
    }

    public static ModelRequest request(Message... messages) {
        List<Message> all = messages.length == 0 ? List.of(new Message.User("Go.")) : List.of(messages);
        return request(all, TOOLS);
    }

    public static ModelRequest request(List<Message> messages, List<BoundTool> tools) {
        return new ModelRequest(
                "m", messages, tools, ToolChoice.AUTO, Json.object(), null, new ContextWindow.Position(1, 0));
    }

    public static ModelRequest typed(ModelRequest request, String schema) {
        return new ModelRequest(
                "m",
                request.messages(),
                request.tools(),
                request.toolChoice(),
                request.parameters(),
                json(schema),
                request.position());
    }

    /** The fields are JSON, over a model of that name at that address. */
    public static Model model(String name, String url, String fields) {
        ObjectNode definition = json(fields).put("base_url", url).put("model", "id");
        return Json.MAPPER.convertValue(definition, ModelDefinition.class).checked(name);
    }

    /** Feeds a body to a protocol's reader, in pieces of the given sizes. */
    public static Reading read(
            ModelProtocol.Codec codec, ModelRequest request, String body, IntSupplier cuts, Heard heard) {
        ModelProtocol.ResponseReader reader = codec.reader(request, heard);
        byte[] bytes = body.getBytes(UTF_8);
        for (int from = 0, to; from < bytes.length; from = to) {
            to = Math.min(bytes.length, from + cuts.getAsInt());
            reader.feed(Arrays.copyOfRange(bytes, from, to));
        }
        return reader.finish();
    }

    /** One event to a line, each in JSON with ' for ". */
    public static String events(String lines) {
        return lines.lines()
                .map(line -> "data: " + line.replace('\'', '"') + "\n\n")
                .collect(Collectors.joining());
    }

    public static ModelRequest with(ModelRequest request, ToolChoice choice, String parameters) {
        return new ModelRequest(
                request.model(),
                request.messages(),
                request.tools(),
                choice,
                json(parameters),
                request.outputSchema(),
                request.position());
    }

    public static ObjectNode json(String text) {
        return Json.restore(text.replace('\'', '"'), ObjectNode.class);
    }

    public static String event(ObjectNode delta) {
        return "data: {\"choices\": [{\"delta\": " + Json.storable(delta) + "}]}\n\n";
    }

    public static String textEvent(String text) {
        return event(Json.object().put("content", text));
    }

    public static String resource(String name) {
        try (InputStream in = Samples.class.getResourceAsStream("/model/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
