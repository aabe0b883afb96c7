package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static dev.toolbus.e2e.harness.ScriptedModel.lastResults;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class OverloadIT {
    private static final Map<String, String> ROOM_FOR_ONE = Map.of("TOOLBUS_RUNS_MAX_IN_MEMORY", "1");

    @Test
    void aFullReplicaRefusesNewRunsAndWakesStoredOnesLater() {
        CountDownLatch release = new CountDownLatch(1);
        try (Stack stack = Stack.start(ROOM_FOR_ONE, "--tools", "calculator");
                ScriptedModel model = new ScriptedModel(stack.api());
                RawWorker worker = new RawWorker(stack)
                        .tool(json("{name: 'look', effect: 'read_only', timeout_ms: 300000}"))
                        .start()) {
            model.always(request -> {
                if (lastResults(request).isEmpty()) {
                    return call("look", "{}");
                }
                release.await();
                return text("Seen.");
            });
            Api api = stack.api();
            JsonNode request = json(
                    "{agent: %s, input: 'Look.', background: true}",
                    model.agent(json("{tools: [%s]}", worker.service())));
            JsonNode first = park(api, request, worker);
            JsonNode second = park(api, request, worker);

            worker.answer(first, 1);
            model.awaitRequests(3);
            worker.answer(second, 2);

            assertThat(api.send("POST", "/v1/runs", request).detail()).contains("max-in-memory");
            eventually()
                    .during(Duration.ofSeconds(1))
                    .atMost(Duration.ofSeconds(20))
                    .until(() -> model.requests().size() == 3);
            release.countDown();
            api.awaitRun(first.path("run_id").asText(), "completed");
            JsonNode late = api.awaitRun(second.path("run_id").asText(), "completed");
            assertThat(late.at("/tool_calls/0/output").asInt()).isEqualTo(2);
        }
    }

    /** Starts a run and gives its call, once the run has left memory to wait for the result. */
    private static JsonNode park(Api api, JsonNode request, RawWorker worker) {
        api.post("/v1/runs", request);
        JsonNode call = worker.nextCall();
        eventually().until(() -> api.metric("toolbus_runs_in_memory") == 0);
        return call;
    }
}
