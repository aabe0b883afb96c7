package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class SmallHeapIT {
    private static final int CALLS = 16;
    private static final int STEPS = 6;
    private static final List<Map<String, Object>> ROWS_OF_900_KB = IntStream.range(0, 16_000)
            .mapToObj(n -> Map.<String, Object>of("id", n, "name", "item " + n, "price", 12.5, "ok", true))
            .toList();

    @Test
    void largeResultsAndStalledReadersLeaveRoomForAnotherTeam() throws IOException {
        try (Stack stack = Stack.start(Map.of("TOOLBUS_JAVA_OPTS_AGENT_SERVICE", "-Xmx512m"), "--tools", "calculator");
                ScriptedModel model = new ScriptedModel(stack.api()).always(SmallHeapIT::nextStep)) {
            long process = stack.pid("agent-service-0");
            Api greedy = stack.api().asNew("greedy", "owner");
            String small = model.agent(json("{}"));
            try (RawWorker worker = new RawWorker(stack, greedy)
                    .tool("look", call -> Map.of("for", call.get("tool_call_id"), "rows", ROWS_OF_900_KB))
                    .start()) {
                String stored = start(greedy, model.agent(greedy, json("{tools: [%s]}", worker.service())));
                String intoState = model.agent(
                        greedy,
                        json(
                                "{state_schema: {all: {}}, tools: [{tool: %s, outputs_to_state: {all: {}}}]}",
                                worker.service() + "/look"));
                List<String> inMemory = IntStream.range(0, 4)
                        .mapToObj(n -> start(greedy, intoState))
                        .toList();

                eventually().until(() -> {
                    assertThat(stack.api().run(small, "Hello.").path("output").asText())
                            .isEqualTo("Done.");
                    return greedy.get("/v1/runs?status=running").path("items").isEmpty();
                });

                assertThat(each(greedy.get("/v1/runs?status=completed").path("items"), "id"))
                        .containsExactly(stored);
                assertThat(each(greedy.get("/v1/runs?status=failed").path("items"), "id"))
                        .containsExactlyInAnyOrderElementsOf(inMemory);
                assertThat(greedy.send("GET", "/v1/runs/" + inMemory.get(0), null)
                                .text())
                        .contains("toolbus.runs.max-bytes");
                stallReaders(stack, greedy, stored, small);
            }
            assertThat(stack.pid("agent-service-0")).isEqualTo(process);
            assertThat(stack.log("agent-service-0")).doesNotContain("OutOfMemoryError");
            eventually().until(() -> stack.api().metric("toolbus_memory_bytes") == 0);
        }
    }

    /** Each would be sent 170 MB. */
    private static void stallReaders(Stack stack, Api owner, String runId, String smallAgent) throws IOException {
        URI server = URI.create(owner.url());
        List<Socket> readers = new ArrayList<>();
        try {
            for (int n = 0; n < 40; n++) {
                Socket reader = new Socket();
                readers.add(reader);
                reader.setReceiveBufferSize(4096);
                reader.connect(new InetSocketAddress(server.getHost(), server.getPort()));
                reader.getOutputStream()
                        .write("GET /v1/runs/%s%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n\r\n"
                                .formatted(runId, n % 2 == 0 ? "" : "/events", owner.token())
                                .getBytes(StandardCharsets.UTF_8));
            }
            eventually()
                    .until(() -> stack.api().metric("toolbus_memory_bytes", "clients") >= readers.size() * (192 << 10));

            assertThat(stack.api().run(smallAgent, "Hello.").path("output").asText())
                    .isEqualTo("Done.");
            assertThat(stack.api().metric("toolbus_memory_bytes", "clients")).isLessThan(16 << 20);
        } finally {
            for (Socket reader : readers) {
                reader.close();
            }
        }
    }

    private static Answer nextStep(JsonNode request) {
        int step = (request.path("messages").size() - 1) / (CALLS + 1);
        return !request.has("tools") || step == STEPS
                ? text("Done.")
                : calls(IntStream.range(0, CALLS)
                        .mapToObj(n -> toolCall(step + "-" + n, "look", json("{step: %s}", step)))
                        .toArray(JsonNode[]::new));
    }

    private static String start(Api owner, String agent) {
        return owner.post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", agent))
                .path("id")
                .asText();
    }
}
