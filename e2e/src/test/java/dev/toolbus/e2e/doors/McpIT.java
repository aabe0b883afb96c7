package dev.toolbus.e2e.doors;

import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.Stack;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class McpIT {
    private static final String TEAM = Names.unique("team");

    private static RawWorker shop;
    private static Api client;

    @BeforeAll
    static void openShop() {
        Api owner = Stack.shared().api().asNew(TEAM, "owner");
        shop = new RawWorker(Stack.shared(), owner)
                .tool("echo", call -> call.path("arguments"))
                .tool("broken", call -> {
                    throw new IllegalStateException("Out of dough.");
                })
                .tool(json("{name: 'slow', effect: 'idempotent', timeout_ms: 600000}"))
                .tool(json("{name: 'refund', approval: true}"), call -> "refunded")
                .tool(json("{name: 'stock.count', parameters: {required: ['of'], properties: {of: true}}}"), call -> 3)
                .start();
        client = Stack.shared().api().asNew(TEAM, "runner").with("Accept", "application/json, text/event-stream");
    }

    @AfterAll
    static void closeShop() {
        shop.close();
    }

    @Test
    void theHandshakeAgreesOnARevisionAndLeavesNoSession() {
        Api.Reply hello = send(client, request("initialize", json("{protocolVersion: '2025-06-18'}")));

        assertThat(hello.json().at("/result/protocolVersion").asText()).isEqualTo("2025-06-18");
        assertThat(hello.header("Mcp-Session-Id")).isNull();
        assertThat(status(client, json("{jsonrpc: '2.0', method: 'notifications/initialized'}")))
                .isEqualTo(202);
        assertThat(client.send("GET", "/mcp", null).status()).isEqualTo(405);
    }

    @Test
    void toolsAreListedWithTheirEffectsAndInPages() {
        String many = Names.unique("many");
        List<JsonNode> tools = IntStream.range(0, 250)
                .mapToObj(i -> json("{name: %s}", "t" + i))
                .toList();
        Api owner = Stack.shared().api().asNew(TEAM, "owner");
        owner.put("/v1/services/" + many, json("{tools: %s}", tools));

        List<JsonNode> listed = list(client);
        owner.delete("/v1/services/" + many);

        assertThat(each(json("%s", listed), "name"))
                .doesNotHaveDuplicates()
                .filteredOn(name -> name.startsWith(many))
                .hasSize(250);
        assertThat(listed(listed, "echo").path("annotations"))
                .isEqualTo(json("{readOnlyHint: true, destructiveHint: false, idempotentHint: true}"));
        assertThat(listed(listed, "slow").path("annotations"))
                .isEqualTo(json("{readOnlyHint: false, destructiveHint: true, idempotentHint: false}"));
        assertThat(listed(listed, "stock.count").at("/inputSchema/properties/of"))
                .isEqualTo(json("{}"));
    }

    @Test
    void resultsAreStructuredAndFailuresAreErrors() {
        JsonNode arguments = json("{city: 'Kraków', id: %s, none: null}", new BigInteger("9".repeat(30)));
        String count = listed(list(client), "stock.count").path("name").asText();

        assertThat(call(client, named("echo"), arguments).path("structuredContent"))
                .isEqualTo(arguments);
        assertThat(text(call(client, count, json("{of: 'flour'}")))).isEqualTo("3");
        JsonNode failed = call(client, named("broken"), json("{}"));
        assertThat(failed.path("isError").asBoolean()).isTrue();
        assertThat(text(failed)).isEqualTo("failed: Out of dough.");
        assertThat(text(call(client, count, json("{}")))).startsWith("invalid: ");
    }

    @Test
    void aSlowCallBecomesAStream() {
        try (Events events = client.events("POST", "/mcp", request("tools/call", json("{name: %s}", named("slow"))))) {
            shop.answer(shop.nextCall(), "at last");
            assertThat(text(events.next("message").data().path("result"))).isEqualTo("at last");
        }
    }

    @Test
    void aCallThatAwaitsApprovalIsPickedUpOnAnotherReplica() {
        JsonNode held = call(client, named("refund"), json("{}"));
        JsonNode facts = held.path("structuredContent");
        String run = facts.path("run_id").asText();
        assertThat(held.path("isError").asBoolean()).isTrue();
        assertThat(text(held)).contains(client.url() + "/#/runs/" + run, "await_approval");
        assertThat(each(json("%s", shop.calls()), "tool")).doesNotContain("refund");

        String approval =
                "/v1/runs/" + run + "/approvals/" + facts.path("tool_call_id").asText();
        client.post(approval, json("{decision: 'approve'}"));

        Api elsewhere = Stack.shared().api(1).as(client.token());
        assertThat(text(call(elsewhere, "await_approval", json("{run_id: %s}", run))))
                .isEqualTo("refunded");
        assertThat(call(stranger(), "await_approval", json("{run_id: %s}", run)).toString())
                .contains("\"isError\":true")
                .doesNotContain("refunded");
    }

    @Test
    void aTokenReachesOnlyWhatItMayUse() {
        Api stranger = stranger();
        JsonNode echo = request("tools/call", json("{name: %s}", named("echo")));

        assertThat(list(stranger).toString()).doesNotContain(shop.service());
        assertThat(stranger.post("/mcp", echo).at("/error/code").asInt()).isEqualTo(-32602);
        assertThat(status(client.as(null), echo)).isEqualTo(401);
        assertThat(status(Stack.shared().api().asNew(TEAM, "worker"), echo)).isEqualTo(403);
    }

    @Test
    void malformedMessagesGetJsonRpcErrors() {
        JsonNode newest =
                request("tools/list", json("{_meta: {'io.modelcontextprotocol/protocolVersion': '2026-07-28'}}"));
        JsonNode ping = request("ping", json("{}"));

        assertThat(error(client, "{")).isEqualTo("400 -32700");
        assertThat(error(client, "")).isEqualTo("400 -32600");
        assertThat(error(client, List.of(ping))).isEqualTo("400 -32600");
        assertThat(error(client, request("prompts/list", json("{}")))).isEqualTo("200 -32601");
        assertThat(error(client, request("tools/call", json("{}")))).isEqualTo("200 -32602");
        assertThat(error(client, newest)).isEqualTo("400 -32020");
        assertThat(error(client.with("MCP-Protocol-Version", "1999"), ping)).isEqualTo("400 -32022");
    }

    private static Api stranger() {
        return Stack.shared().api().asNew(Names.unique("team"), "runner");
    }

    private static List<JsonNode> list(Api as) {
        List<JsonNode> tools = new ArrayList<>();
        JsonNode cursor = null;
        do {
            JsonNode page = result(as, request("tools/list", json("{cursor: %s}", cursor)));
            assertThat(page.path("tools").size()).isBetween(1, 201);
            page.path("tools").forEach(tools::add);
            cursor = page.get("nextCursor");
        } while (cursor != null);
        return tools;
    }

    private static JsonNode listed(List<JsonNode> tools, String name) {
        return tools.stream()
                .filter(tool -> tool.path("title").asText().equals(shop.service() + "/" + name))
                .findFirst()
                .orElseThrow();
    }

    private static JsonNode call(Api as, String name, JsonNode arguments) {
        return result(as, request("tools/call", json("{name: %s, arguments: %s}", name, arguments)));
    }

    private static JsonNode result(Api as, JsonNode request) {
        return send(as, request).json().path("result");
    }

    private static String error(Api as, Object message) {
        Api.Reply reply = send(as, message);
        return reply.status() + " " + reply.json().at("/error/code");
    }

    private static int status(Api as, JsonNode message) {
        return send(as, message).status();
    }

    /** Takes JSON alone, so that a busy machine cannot turn the reply into a stream. */
    private static Api.Reply send(Api as, Object message) {
        return as.with("Accept", "application/json").send("POST", "/mcp", message);
    }

    private static JsonNode request(String method, JsonNode params) {
        return json("{jsonrpc: '2.0', id: 1, method: %s, params: %s}", method, params);
    }

    private static String named(String tool) {
        return shop.service() + "__" + tool;
    }

    private static String text(JsonNode result) {
        return result.at("/content/0/text").asText();
    }
}
