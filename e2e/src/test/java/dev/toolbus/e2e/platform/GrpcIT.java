package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import org.junit.jupiter.api.Test;

class GrpcIT {
    private final Stack stack = Stack.shared();
    private final Api owner = stack.api().asNew(Names.unique("team"), "owner");

    @Test
    void findsAndCallsAToolWithoutRoundingItsNumbers() throws Exception {
        try (Grpc grpc = new Grpc(owner);
                RawWorker worker = new RawWorker(stack, owner)
                        .tool("echo", call -> call.path("arguments"))
                        .start()) {
            String arguments = "{\"n\":12345678901234567890}";

            JsonNode found = grpc.call(owner, "Tools/List", json("{q: %s, limit: 1}", worker.service()));
            JsonNode call = grpc.call(
                    owner,
                    "Tools/Call",
                    json("{service: %s, name: 'echo', arguments_json: %s}", worker.service(), arguments));

            assertThat(found.at("/items/0/name").asText()).isEqualTo("echo");
            assertThat(call.path("output_json").asText()).isEqualTo(arguments);
            assertThatThrownBy(() -> grpc.call(
                            owner,
                            "Tools/Call",
                            json("{service: %s, name: 'echo', arguments_json: '[]'}", worker.service())))
                    .hasMessageContainingAll("INVALID_ARGUMENT", "arguments_json");
            assertThat(grpc.call(owner.as(null), "Health/Check", json("{}"))
                            .path("status")
                            .asText())
                    .isEqualTo("SERVING");
        }
    }

    @Test
    void streamsResumesAndCancelsRuns() throws Exception {
        try (Grpc grpc = new Grpc(owner);
                RawWorker worker = new RawWorker(stack, owner)
                        .tool(json("{name: 'wait', approval: true}"))
                        .start();
                ScriptedModel model = new ScriptedModel(stack.api())
                        .then(Answer.text("Dzień dobry"))
                        .then(Answer.call("wait", "{}"))) {
            JsonNode request =
                    json("{agent: %s, input: 'hi'}", model.agent(owner, json("{tools: [%s]}", worker.service())));

            List<JsonNode> events = grpc.stream(owner, "Runs/Stream", request);
            JsonNode waiting = grpc.call(owner, "Runs/Start", request);
            JsonNode reference = json("{id: %s}", waiting.path("id"));
            JsonNode cancelled = grpc.call(owner, "Runs/Cancel", reference);
            List<JsonNode> resumed =
                    grpc.stream(owner, "Runs/Events", json("{id: %s, last_event_id: 1}", waiting.path("id")));

            assertThat(events)
                    .extracting(event -> event.path("type").asText())
                    .containsSubsequence("run.started", "text.delta", "run.finished");
            assertThat(events.get(events.size() - 1).path("data_json").asText()).contains("Dzień dobry");
            assertThat(waiting.at("/tool_calls/0/status").asText()).isEqualTo("awaiting_approval");
            assertThat(cancelled.path("status").asText()).isEqualTo("cancelled");
            assertThat(grpc.call(owner, "Runs/Get", reference)
                            .at("/usage/input_tokens")
                            .asLong())
                    .isEqualTo(10);
            assertThat(resumed.get(0).path("id").asInt()).isEqualTo(2);
        }
    }

    @Test
    void givesALargeResultWhole() throws Exception {
        String large = "x".repeat(300_000);
        try (Grpc grpc = new Grpc(owner);
                RawWorker worker =
                        new RawWorker(stack, owner).tool("look", call -> large).start();
                ScriptedModel model = new ScriptedModel(stack.api())
                        .then(Answer.call("look", "{}"))
                        .then(Answer.text("Seen."))) {
            String agent = model.agent(owner, json("{tools: [%s]}", worker.service()));

            JsonNode run = grpc.call(owner, "Runs/Start", json("{agent: %s, input: 'hi'}", agent));
            List<JsonNode> events = grpc.stream(owner, "Runs/Events", json("{id: %s}", run.path("id")));

            assertThat(run.at("/tool_calls/0/output_json").asText()).isEqualTo('"' + large + '"');
            assertThat(events)
                    .filteredOn(event -> event.path("data_json").asText().contains(large))
                    .hasSize(2);
        }
    }

    @Test
    void givesATypedAnswerWithItsCostAndMetadata() throws Exception {
        try (Grpc grpc = new Grpc(owner);
                ScriptedModel model = new ScriptedModel(stack.api(), json("{prices: {input: 0.01, output: 0}}"))
                        .then(Answer.text("[1, 2]"))) {
            JsonNode run = grpc.call(
                    owner,
                    "Runs/Start",
                    json(
                            "{agent: %s, input: 'hi', output_schema_json: %s, metadata: {ticket: 'T-1'}}",
                            model.agent(owner, json("{}")),
                            json("{type: 'array'}").toString()));

            assertThat(run.path("result_json").asText()).isEqualTo("[1,2]");
            assertThat(run.path("metadata")).isEqualTo(json("{ticket: 'T-1'}"));
            assertThat(run.at("/usage/cost").asText()).isEqualTo("0.0000001");
        }
    }
}
