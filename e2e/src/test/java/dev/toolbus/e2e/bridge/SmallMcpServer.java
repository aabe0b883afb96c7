package dev.toolbus.e2e.bridge;

import static dev.toolbus.e2e.harness.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Json;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** An MCP server written against the wire format, which lists one tool to a page. Its main serves stdio. */
public final class SmallMcpServer {
    private final List<JsonNode> tools = new CopyOnWriteArrayList<>(List.of(
            tool("echo", json("{readOnlyHint: true}")),
            tool("whoami", json("{readOnlyHint: true}")),
            tool("refuse", json("{idempotentHint: true}")),
            tool("swap", json("{}")),
            tool("die", json("{}"))));
    private final Consumer<JsonNode> notifications;

    SmallMcpServer(Consumer<JsonNode> notifications) {
        this.notifications = notifications;
    }

    public static void main(String[] arguments) {
        PrintStream out = new PrintStream(System.out, true, UTF_8);
        out.println("Many servers greet on standard output, though they should not.");
        SmallMcpServer server = new SmallMcpServer(out::println);
        new BufferedReader(new InputStreamReader(System.in, UTF_8))
                .lines()
                .forEach(line -> server.answer(Json.parse(line)).ifPresent(out::println));
    }

    /** Empty for a notification. */
    Optional<JsonNode> answer(JsonNode request) {
        JsonNode params = request.path("params");
        return Optional.ofNullable(request.get("id"))
                .map(id -> json(
                        "{jsonrpc: '2.0', id: %s, result: %s}",
                        id,
                        switch (request.path("method").asText()) {
                            case "initialize" -> json("""
                            {protocolVersion: '2025-06-18', capabilities: {tools: {listChanged: true}},
                             serverInfo: {name: 'small', version: '1'}}""");
                            case "tools/list" -> page(params.path("cursor").asInt());
                            case "tools/call" -> call(params.path("name").asText(), params.path("arguments"));
                            default -> json("{}");
                        }));
    }

    private JsonNode page(int index) {
        return index + 1 < tools.size()
                ? json("{tools: [%s], nextCursor: %s}", tools.get(index), Integer.toString(index + 1))
                : json("{tools: [%s]}", tools.get(index));
    }

    private JsonNode call(String name, JsonNode arguments) {
        switch (name) {
            case "whoami" -> {
                return json(
                        "{content: [], structuredContent: {pid: %s, variables: %s}}",
                        ProcessHandle.current().pid(), System.getenv().keySet());
            }
            case "refuse" -> {
                return json("{content: [{type: 'text', text: 'No such file.'}], isError: true}");
            }
            case "swap" -> {
                tools.replaceAll(
                        tool -> tool.path("name").asText().equals("swap") ? tool("swapped", json("{}")) : tool);
                notifications.accept(json("{jsonrpc: '2.0', method: 'notifications/tools/list_changed'}"));
            }
            case "die" -> Runtime.getRuntime().halt(3);
            default -> {}
        }
        return json("{content: [{type: 'text', text: %s}]}", name + " " + arguments);
    }

    private static JsonNode tool(String name, JsonNode annotations) {
        return json(
                "{name: %s, description: 'A test.', inputSchema: {type: 'object'}, annotations: %s}",
                name, annotations);
    }
}
