package dev.toolbus.e2e.bridge;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Processes;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class McpBridgeIT {
    private static final JsonNode ARGUMENTS = json("{text: 'Zażółć 🍕', number: 12345678901234567890123}");

    private final Stack stack = Stack.shared();
    private final String service = Names.unique("bridged");
    private final SmallMcpServer httpServer = new SmallMcpServer(notification -> {});
    private volatile String httpSession = "first";

    @Test
    void bridgesAServerOnStdioThroughChangesAndDeath() {
        Map<String, String> environment = Map.of(
                "MCP_COMMAND",
                "'%s' -XX:TieredStopAtLevel=1 %s".formatted(ToolProcess.JAVA, SmallMcpServer.class.getName()),
                "CLASSPATH",
                System.getProperty("java.class.path"),
                "MCP_TIMEOUT",
                "15s",
                "LC_ALL",
                "C");
        long lastPid;
        try (ToolProcess bridge = startBridge(environment)) {
            assertThat(tools())
                    .containsExactlyInAnyOrder(
                            "echo read_only", "whoami read_only", "refuse idempotent", "swap unsafe", "die unsafe");
            assertThat(call("echo").path("output").asText()).isEqualTo("echo " + ARGUMENTS);
            assertThat(call("refuse").path("error").asText()).contains("No such file.");
            JsonNode first = call("whoami").path("output");
            assertThat(first.path("variables").toString()).contains("CLASSPATH").doesNotContain("TOOLBUS_", "KAFKA_");

            call("swap");
            eventually()
                    .untilAsserted(
                            () -> assertThat(tools()).contains("swapped unsafe").doesNotContain("swap unsafe"));
            assertThat(call("swapped").path("status").asText()).isEqualTo("succeeded");

            JsonNode unanswered = call("die");
            assertThat(unanswered.path("status").asText()).isEqualTo("unknown");
            assertThat(unanswered.path("error").asText()).contains("unknown whether it happened");
            bridge.awaitReady();
            lastPid = call("whoami").path("output").path("pid").asLong();
            assertThat(lastPid).isPositive().isNotEqualTo(first.path("pid").asLong());
            assertThat(bridge.log()).contains("exited with status 3");
        }
        eventually().until(() -> !Processes.isRunning(lastPid));
    }

    @Test
    void bridgesAServerOnHttpThatForgetsItsSession() {
        try (Loopback server = new Loopback(this::serveHttp);
                ToolProcess bridge = startBridge(Map.of(
                        "MCP_URL",
                        server.url() + "/team/mcp?v=1",
                        "MCP_HEADER",
                        "X-Api-Key: s3cret",
                        "MCP_TOOLS",
                        "echo"))) {
            assertThat(tools()).containsExactly("echo read_only");
            assertThat(call("echo").path("output").asText()).isEqualTo("echo " + ARGUMENTS);

            httpSession = "second";

            assertThat(call("echo").path("output").asText()).isEqualTo("echo " + ARGUMENTS);
            assertThat(bridge.log()).doesNotContain("s3cret");
        }
    }

    private void serveHttp(HttpExchange exchange) throws IOException {
        if (!"s3cret".equals(exchange.getRequestHeaders().getFirst("X-Api-Key"))
                || !exchange.getRequestURI().toString().equals("/team/mcp?v=1")) {
            Loopback.reply(exchange, 401, "text/plain", "");
            return;
        }
        if (!exchange.getRequestMethod().equals("POST")) {
            Loopback.reply(exchange, 405, "text/plain", "");
            return;
        }
        JsonNode request = Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        if (request.path("method").asText().equals("initialize")) {
            exchange.getResponseHeaders().set("Mcp-Session-Id", httpSession);
        } else if (!httpSession.equals(exchange.getRequestHeaders().getFirst("Mcp-Session-Id"))) {
            Loopback.reply(exchange, 404, "text/plain", "");
            return;
        }
        Optional<String> event = httpServer.answer(request).map(answer -> "event: message\ndata: " + answer + "\n\n");
        Loopback.reply(exchange, event.isPresent() ? 200 : 202, "text/event-stream", event.orElse(""));
    }

    private ToolProcess startBridge(Map<String, String> environment) {
        return new ToolProcess(stack, ToolProcess.quarkus("mcp-bridge"), service, environment).awaitReady();
    }

    private List<String> tools() {
        return stack.api()
                .get("/v1/services/" + service)
                .path("tools")
                .valueStream()
                .map(tool ->
                        tool.path("name").asText() + " " + tool.path("effect").asText())
                .toList();
    }

    private JsonNode call(String tool) {
        return stack.api().call(service, tool, ARGUMENTS);
    }
}
