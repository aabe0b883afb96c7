package dev.toolbus.agent.model.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.digest.Digests;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.model.TokenLimit;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.Layout;
import dev.toolbus.agent.model.wire.PreparedRequest;
import dev.toolbus.agent.model.wire.Quirk;
import dev.toolbus.agent.model.wire.ToolDefinitions;
import dev.toolbus.agent.model.wire.WireNames;
import dev.toolbus.agent.schema.PortableSchema;
import dev.toolbus.protocol.Json;
import java.util.List;

/** Writes a Responses request. The provider is asked to store nothing, so reasoning comes back encrypted and is sent again. */
final class ResponsesRequest {
    private static final String ENCRYPTED_REASONING = "reasoning.encrypted_content";
    private static final int CACHE_KEY_SOURCE = 4096;

    private final Dialect dialect;
    private final ObjectNode body;
    private final ArrayNode input = Json.MAPPER.createArrayNode();

    private ResponsesRequest(ModelRequest request, Dialect dialect) {
        this.dialect = dialect;
        this.body = request.parameters().deepCopy();
    }

    static ObjectNode of(ModelRequest request, Dialect dialect) {
        return new ResponsesRequest(request, dialect).write(request);
    }

    private ObjectNode write(ModelRequest request) {
        PreparedRequest prepared = PreparedRequest.of(request, request.tools(), dialect);
        body.put("model", dialect.model()).put("stream", !dialect.has(Quirk.NO_STREAMING));
        body.putIfAbsent("store", BooleanNode.FALSE);
        if (!dialect.has(Quirk.NO_INCLUDE)) {
            ArrayNode include = body.get("include") instanceof ArrayNode given ? given : body.putArray("include");
            include.removeIf(name -> name.asText().equals(ENCRYPTED_REASONING)).add(ENCRYPTED_REASONING);
        }
        if (!dialect.has(Quirk.NO_CACHE_HINTS)) {
            body.putIfAbsent("prompt_cache_key", TextNode.valueOf(cacheKey(prepared.messages())));
        }
        translateParameters();
        tools(prepared);
        if (!prepared.instructions().isEmpty()) {
            body.put("instructions", prepared.instructions());
        }
        prepared.messages().forEach(this::message);
        ObjectNode schema = request.outputSchema();
        if (schema != null
                && !dialect.has(Quirk.NO_OUTPUT_FORMAT)
                && schema.path("type").asText().equals("object")) {
            outputFormat(PortableSchema.of(schema));
        }
        return body.set("input", input);
    }

    /** Requests that begin alike share a key, and so reach the server that has their cache. */
    private static String cacheKey(List<Message> messages) {
        StringBuilder start = new StringBuilder();
        for (Message message : messages) {
            start.append(message.text(), 0, Math.min(message.text().length(), CACHE_KEY_SOURCE));
            if (!(message instanceof Message.Instructions)) {
                break;
            }
        }
        return Digests.sha256(start.toString()).substring(0, 32);
    }

    /** An agent that was written for another protocol keeps its meaning. */
    private void translateParameters() {
        JsonNode limit = TokenLimit.in(body);
        body.remove(TokenLimit.NAMES);
        if (!limit.isMissingNode()) {
            body.set("max_output_tokens", limit);
        }
        if (body.has("reasoning_effort")) {
            section("reasoning").set("effort", body.remove("reasoning_effort"));
        }
        if (body.has("verbosity")) {
            section("text").set("verbosity", body.remove("verbosity"));
        }
        if (body.remove("response_format") instanceof ObjectNode format) {
            section("text")
                    .set(
                            "format",
                            format.remove("json_schema") instanceof ObjectNode named ? format.setAll(named) : format);
        }
    }

    /** Strict mode would make every property required. The mode for any JSON object is refused unless the input asks for it. */
    private void outputFormat(ObjectNode schema) {
        if (!schema.path("properties").isEmpty()) {
            section("text")
                    .putObject("format")
                    .put("type", "json_schema")
                    .put("name", "result")
                    .put("strict", false)
                    .set("schema", schema);
        }
    }

    private ObjectNode section(String name) {
        return body.get(name) instanceof ObjectNode given ? given : body.putObject(name);
    }

    private void tools(PreparedRequest prepared) {
        if (prepared.tools().isEmpty()) {
            body.remove("parallel_tool_calls");
            return;
        }
        ArrayNode tools = body.putArray("tools");
        for (BoundTool tool : prepared.tools()) {
            tools.addObject()
                    .put("type", "function")
                    .put("name", tool.alias())
                    .put("description", tool.description())
                    .put("strict", false)
                    .set("parameters", ToolDefinitions.portable(tool.offeredParameters()));
        }
        switch (prepared.choice().mode()) {
            case AUTO -> {}
            case NONE -> body.put("tool_choice", "none");
            case REQUIRED -> body.put("tool_choice", "required");
            case NAMED ->
                body.putObject("tool_choice")
                        .put("type", "function")
                        .put("name", prepared.choice().tool());
        }
    }

    private void message(Message message) {
        if (message instanceof Message.User user) {
            input.addObject().put("role", "user").put("content", user.text());
        } else if (message instanceof Message.ToolResult result) {
            input.addObject()
                    .put("type", "function_call_output")
                    .put("call_id", WireNames.plainId(result.callId()))
                    .put("output", result.text());
        } else if (message instanceof Message.Assistant assistant) {
            List<Layout.Part> parts = Layout.of(assistant, dialect);
            // Reasoning is refused without an item after it.
            int end = parts.size();
            while (end > 0 && parts.get(end - 1).isOpaque()) {
                end--;
            }
            parts.subList(0, end).forEach(part -> input.add(item(part)));
        }
    }

    private static ObjectNode item(Layout.Part part) {
        ObjectNode item = part.fields();
        Message.Call call = part.call();
        if (call != null) {
            return item.put("type", "function_call")
                    .put("call_id", WireNames.plainId(call.id()))
                    .put("name", WireNames.tool(call.name()))
                    .put("arguments", call.arguments().toString());
        }
        if (part.text() == null) {
            return item;
        }
        if (!item.has("id")) {
            return item.put("role", "assistant").put("content", part.text());
        }
        item.put("type", "message").put("role", "assistant").put("status", "completed");
        item.putArray("content")
                .addObject()
                .put("type", "output_text")
                .put("text", part.text())
                .putArray("annotations");
        return item;
    }
}
