package dev.toolbus.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.sdk.ToolException;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class OutputsTest {
    @Test
    void structuredContentBeatsItsTextAndKeepsItsNamesAndDigits() throws IOException {
        assertThat(output("""
                {"content": [{"type": "text", "text": "x"}], "structuredContent": {"aB": 1.00000000000000000001}}""")).hasToString("{\"aB\":1.00000000000000000001}");
    }

    @Test
    void textBlocksAreJoined() throws IOException {
        assertThat(output("""
                {"content": [{"type": "text", "text": "a"}, {"type": "text", "text": "b"}]}""").asText()).isEqualTo("a\nb");
    }

    @Test
    void mixedContentKeepsAllButItsBinaryData() throws IOException {
        assertThat(output("""
                {"content": [{"type": "text", "text": "a"}, {"type": "image", "mimeType": "image/png", "data": "AAAA"},
                  {"type": "resource", "resource": {"uri": "x:1", "blob": "AAAA"}}]}""")).isEqualTo(Transports.MAPPER.readTree("""
                [{"type": "text", "text": "a"}, {"type": "image", "mimeType": "image/png", "omitted": "binary content"},
                  {"type": "resource", "resource": {"uri": "x:1", "omitted": "binary content"}}]"""));
    }

    @Test
    void anErrorWithoutTextStillSaysThatItFailed() {
        assertThatThrownBy(() -> output("{\"content\": [], \"isError\": true}"))
                .isInstanceOf(ToolException.class)
                .hasMessage("The tool failed and gave no reason.");
    }

    private static JsonNode output(String result) throws IOException {
        return Outputs.of(Transports.MAPPER.readValue(result, CallToolResult.class));
    }
}
