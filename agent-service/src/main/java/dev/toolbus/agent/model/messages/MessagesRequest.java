package dev.toolbus.agent.model.messages;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.state.ResultText;
import dev.toolbus.agent.model.TokenLimit;
import dev.toolbus.agent.model.wire.Dialect;
import dev.toolbus.agent.model.wire.Layout;
import dev.toolbus.agent.model.wire.PreparedRequest;
import dev.toolbus.agent.model.wire.Quirk;
import dev.toolbus.agent.model.wire.ToolDefinitions;
import dev.toolbus.agent.model.wire.WireNames;
import dev.toolbus.protocol.Json;
import java.util.Objects;

/** Writes a Messages request. */
final class MessagesRequest {
    /** The protocol demands a limit. Every current Claude model takes this one. */
    static final int DEFAULT_MAX_TOKENS = 8192;

    private final Dialect dialect;
    private final ObjectNode body;
    private final JsonNode cacheMark;
    private final ArrayNode messages = Json.MAPPER.createArrayNode();

    private MessagesRequest(ModelRequest request, Dialect dialect) {
        this.dialect = dialect;
        this.body = request.parameters().deepCopy();
        this.cacheMark = Objects.requireNonNullElseGet(
                body.remove("cache_control"), () -> Json.object().put("type", "ephemeral"));
    }

    static ObjectNode of(ModelRequest request, Dialect dialect) {
        return new MessagesRequest(request, dialect).write(request);
    }

    private ObjectNode write(ModelRequest request) {
        PreparedRequest prepared = PreparedRequest.of(request, request.tools(), dialect);
        body.put("model", dialect.model()).put("stream", !dialect.has(Quirk.NO_STREAMING));
        translateParameters();
        tools(prepared);
        if (!prepared.instructions().isEmpty()) {
            markForCache(body.putArray("system").add(text(prepared.instructions())));
        } else {
            markForCache(body.path("tools"));
        }
        prepared.messages().forEach(this::message);
        markConversation();
        ObjectNode schema = request.outputSchema() == null || dialect.has(Quirk.NO_OUTPUT_FORMAT)
                ? null
                : ClosedSchema.of(request.outputSchema());
        if (schema != null) {
            outputFormat(schema);
        }
        return body.set("messages", messages);
    }

    /** An agent that was written for another protocol keeps its meaning. */
    private void translateParameters() {
        if (dialect.has(Quirk.NO_THINKING)) {
            body.remove("thinking");
        }
        JsonNode limit = TokenLimit.in(body);
        body.remove(TokenLimit.NAMES);
        body.set(
                "max_tokens",
                limit.isMissingNode()
                        ? LongNode.valueOf(DEFAULT_MAX_TOKENS
                                + body.at("/thinking/budget_tokens").asLong())
                        : limit);
        JsonNode stop = body.remove("stop");
        if (stop != null && !stop.isNull()) {
            body.set("stop_sequences", stop.isArray() ? stop : body.arrayNode().add(stop));
        }
        if (body.has("reasoning_effort")) {
            outputConfig().set("effort", body.remove("reasoning_effort"));
        }
        if (body.at("/response_format/json_schema/schema") instanceof ObjectNode schema) {
            body.remove("response_format");
            outputFormat(schema);
        }
    }

    private void outputFormat(ObjectNode schema) {
        outputConfig().putObject("format").put("type", "json_schema").set("schema", schema);
    }

    private ObjectNode outputConfig() {
        return body.get("output_config") instanceof ObjectNode given ? given : body.putObject("output_config");
    }

    private void tools(PreparedRequest prepared) {
        boolean oneAtATime = BooleanNode.FALSE.equals(body.remove("parallel_tool_calls"));
        if (prepared.tools().isEmpty()) {
            return;
        }
        ArrayNode tools = body.putArray("tools");
        for (BoundTool tool : prepared.tools()) {
            tools.addObject()
                    .put("name", tool.alias())
                    .put("description", tool.description())
                    .set("input_schema", ToolDefinitions.portable(tool.offeredParameters()));
        }
        ObjectNode choice = switch (prepared.choice().mode()) {
            case AUTO -> Json.object().put("type", "auto");
            case NONE -> Json.object().put("type", "none");
            case REQUIRED -> Json.object().put("type", "any");
            case NAMED ->
                Json.object().put("type", "tool").put("name", prepared.choice().tool());
        };
        if (oneAtATime && !prepared.choice().equals(ToolChoice.NONE)) {
            body.set("tool_choice", choice.put("disable_parallel_tool_use", true));
        } else if (!prepared.choice().equals(ToolChoice.AUTO)) {
            body.set("tool_choice", choice);
        }
    }

    private void message(Message message) {
        if (message instanceof Message.User user) {
            blocksOf("user").add(text(user.text()));
        } else if (message instanceof Message.ToolResult result) {
            ObjectNode block = blocksOf("user")
                    .addObject()
                    .put("type", "tool_result")
                    .put("tool_use_id", WireNames.plainId(result.callId()))
                    .put("content", result.text());
            if (ResultText.isError(result.text())) {
                block.put("is_error", true);
            }
        } else if (message instanceof Message.Assistant assistant) {
            ArrayNode blocks = blocksOf("assistant");
            Layout.of(assistant, dialect).forEach(part -> blocks.add(block(part)));
        }
    }

    private static ObjectNode block(Layout.Part part) {
        Message.Call call = part.call();
        if (call != null) {
            return Json.object()
                    .put("type", "tool_use")
                    .put("id", WireNames.plainId(call.id()))
                    .put("name", WireNames.tool(call.name()))
                    .set("input", call.arguments());
        }
        return part.text() == null ? part.fields() : text(part.text());
    }

    /** The results of one step must share a message. */
    private ArrayNode blocksOf(String role) {
        JsonNode last = messages.path(messages.size() - 1);
        return last.path("role").asText().equals(role)
                ? (ArrayNode) last.get("content")
                : messages.addObject().put("role", role).putArray("content");
    }

    /**
     * Three of the four marks that a request may have. The provider looks only 20 blocks back from a mark for an earlier
     * one, so the end of the previous request is marked again. So is the last result that was left out, since the text
     * after that is the next to change.
     */
    private void markConversation() {
        int fromUser = 0;
        for (int i = messages.size() - 1; i >= 0; i--) {
            JsonNode blocks = messages.get(i).get("content");
            if (messages.get(i).get("role").asText().equals("user")) {
                boolean leftOut = blocks.valueStream()
                        .anyMatch(block -> block.path("content").asText().equals(ContextWindow.LEFT_OUT));
                if (++fromUser <= 2 || leftOut) {
                    markForCache(blocks);
                }
                if (leftOut) {
                    return;
                }
            }
        }
    }

    /** An agent turns the marks off with {@code cache_control: null}. */
    private void markForCache(JsonNode blocks) {
        if (!cacheMark.isNull()
                && !dialect.has(Quirk.NO_CACHE_HINTS)
                && blocks.path(blocks.size() - 1) instanceof ObjectNode last) {
            last.set("cache_control", cacheMark);
        }
    }

    private static ObjectNode text(String text) {
        return Json.object().put("type", "text").put("text", text);
    }
}
