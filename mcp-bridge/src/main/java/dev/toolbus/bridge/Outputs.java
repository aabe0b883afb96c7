package dev.toolbus.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.sdk.ToolException;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.Content;
import io.modelcontextprotocol.spec.McpSchema.TextContent;
import java.util.List;
import java.util.stream.Collectors;

/** Turns an MCP result into a call's output, or its error. */
final class Outputs {
    private Outputs() {}

    static JsonNode of(CallToolResult result) {
        if (Boolean.TRUE.equals(result.isError())) {
            String text = text(result.content());
            throw new ToolException(text.isBlank() ? "The tool failed and gave no reason." : text);
        }
        if (result.structuredContent() != null) {
            return Transports.MAPPER.valueToTree(result.structuredContent());
        }
        if (result.content().stream().allMatch(TextContent.class::isInstance)) {
            return TextNode.valueOf(text(result.content()));
        }
        ArrayNode blocks = Transports.MAPPER.createArrayNode();
        result.content().forEach(content -> blocks.add(withoutBinary(Transports.MAPPER.valueToTree(content))));
        return blocks;
    }

    private static String text(List<Content> content) {
        return content.stream()
                .filter(TextContent.class::isInstance)
                .map(block -> ((TextContent) block).text())
                .collect(Collectors.joining("\n"));
    }

    /** A model gets a tool's output as text, in which Base64 costs many tokens and says nothing. */
    private static ObjectNode withoutBinary(ObjectNode block) {
        ObjectNode holder = block.get("resource") instanceof ObjectNode resource ? resource : block;
        if (holder.has("data") || holder.has("blob")) {
            holder.remove(List.of("data", "blob")).put("omitted", "binary content");
        }
        return block;
    }
}
