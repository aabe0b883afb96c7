package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.runs.ToolCall;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.modelcontextprotocol.modern.McpSchema.TextContent;
import java.util.Objects;

/** A call as an MCP result: text for the client's model, and the same as structured content for a program. */
final class McpResults {
    private McpResults() {}

    static CallToolResult of(ToolCall call, Console console) {
        String link = console.linkTo(call.runId());
        String howToWait = "Do not make this call again: call %s with %s \"%s\" for its result."
                .formatted(Definitions.AWAIT_APPROVAL.name(), Definitions.RUN_ID, call.runId());
        return switch (call.status()) {
            case SUCCEEDED -> output(Objects.requireNonNullElse(call.output(), NullNode.getInstance()));
            case AWAITING_APPROVAL ->
                noOutput(
                        call,
                        link,
                        "Not run yet: it needs a person's approval. Ask the user to decide at %s\n%s"
                                .formatted(link, howToWait));
            case PENDING -> noOutput(call, link, "The call was approved and is still running. " + howToWait);
            default -> noOutput(call, link, "%s: %s".formatted(call.status().label(), call.error()));
        };
    }

    static CallToolResult error(String text) {
        return saying(text).isError(true).build();
    }

    /** Before the newest revision, only an object may be structured content. */
    private static CallToolResult output(JsonNode output) {
        CallToolResult.Builder result = saying(output.isTextual() ? output.textValue() : output.toString())
                .isError(false);
        return output.isObject() ? result.structuredContent(output).build() : result.build();
    }

    private static CallToolResult noOutput(ToolCall call, String link, String text) {
        ObjectNode facts = Json.object()
                .put("status", call.status().label())
                .put("message", text)
                .put(Definitions.RUN_ID, call.runId().toString())
                .put("tool_call_id", call.id())
                .put("url", link);
        return saying(text).structuredContent(facts).isError(true).build();
    }

    private static CallToolResult.Builder saying(String text) {
        return CallToolResult.builder().addContent(TextContent.builder(text).build());
    }
}
