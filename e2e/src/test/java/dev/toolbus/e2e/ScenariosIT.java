package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static dev.toolbus.e2e.harness.ScriptedModel.lastResults;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import org.junit.jupiter.api.Test;

/** The main job, from question to answer. The agent {@code assistant} runs on the stand-in model. */
class ScenariosIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();

    @Test
    void aPizzaIsOrderedThroughANameLookUpAndListedAfterwards() {
        JsonNode order = api.run("assistant", "Order two Margheritta pizzas for customer 0");

        assertThat(each(order.path("tool_calls"), "name")).containsExactly("get_name_from_id", "place_order");
        assertThat(order.at("/tool_calls/1/arguments/user").asText()).isEqualTo("Jan Nowak");
        String id = order.at("/tool_calls/1/output/order_id").asText();
        assertThat(order.path("output").asText()).contains("Order " + id + " for Jan Nowak", "2 × Margherita");

        JsonNode listing = followUp(order, "List my orders");

        assertThat(each(listing.at("/tool_calls/1/output/orders"), "order_id")).contains(id);
        assertThat(listing.path("output").asText()).contains("Order " + id + " for Jan Nowak");
    }

    @Test
    void twoCitiesAreLookedUpInOneStepAndAFollowUpAddsAThird() {
        JsonNode both = api.run("assistant", "What is the weather in Kraków and Dublin, Ireland?");

        assertThat(both.at("/usage/model_calls").asInt()).isEqualTo(2);
        assertThat(both.path("output").asText()).containsSubsequence("Kraków", "7.5 °C", "Dublin", "11.2 °C");

        JsonNode third = followUp(both, "and New York?");

        assertThat(each(third.path("tool_calls"), "name")).containsExactly("get_current_weather");
        assertThat(third.path("output").asText()).containsSubsequence("New York", "18.4 °C");
    }

    @Test
    void aCityThatDoesNotExistIsReportedAndNoWeatherIsInvented() {
        JsonNode run = api.run("assistant", "What is the weather in Qwzxville?");

        assertThat(run.path("status").asText()).isEqualTo("completed");
        assertThat(each(run.path("tool_calls"), "status")).containsExactly("failed");
        assertThat(run.path("output").asText())
                .contains("did not succeed", "Qwzxville")
                .doesNotContain("°");
    }

    @Test
    void aDirectoryIsListed() {
        JsonNode run = api.run("assistant", "List my files");

        String[] sample = Command.PROJECT.resolve("tool-files/sample").toFile().list();
        assertThat(each(run.at("/tool_calls/0/output/entries"), "name")).containsExactlyInAnyOrder(sample);
        assertThat(run.path("output").asText()).contains(sample);
    }

    @Test
    void callsThatShareOneIdRunInParallelAndEachGetsItsOwnResult() {
        try (var worker = new RawWorker(stack)
                        .tool(json("{name: 'echo', effect: 'read_only', parameters: {type: 'object'}}"))
                        .start();
                var model = new ScriptedModel(api)) {
            model.then(calls(toolCall("0", "echo", json("{n: 1}")), toolCall("0", "echo", json("{n: 2}"))))
                    .thenFrom(request -> text(String.join(" then ", lastResults(request))));
            String agent = model.agent(json("{tools: [%s]}", worker.service()));

            JsonNode started = api.post("/v1/runs", json("{agent: %s, input: 'go', background: true}", agent));
            JsonNode first = worker.nextCall();
            JsonNode second = worker.nextCall();
            worker.answer(second, second.at("/arguments/n"));
            worker.answer(first, first.at("/arguments/n"));

            JsonNode run = api.awaitRun(started.path("id").asText(), "completed");
            assertThat(run.path("output").asText()).isEqualTo("1 then 2");
            assertThat(each(run.path("tool_calls"), "id")).hasSize(2).doesNotHaveDuplicates();
        }
    }

    @Test
    void aBadCallGoesBackToTheModelWhichMendsIt() {
        try (var model = new ScriptedModel(api)) {
            model.then(call("calculator", json("{formula: '0.1 + 0.2'}")))
                    .thenFrom(request -> {
                        assertThat(lastResults(request).get(0)).contains("expression");
                        return call("calculator", json("{expression: '0.1 + 0.2'}"));
                    })
                    .thenFrom(request -> text(lastResults(request).get(0)));

            JsonNode run = api.run(model.agent(json("{tools: ['calculator']}")), "Add them");

            assertThat(each(run.path("tool_calls"), "status")).containsExactly("invalid", "succeeded");
            assertThat(run.path("output").asText()).contains("0.3").doesNotContain("0.30");
        }
    }

    private JsonNode followUp(JsonNode run, String input) {
        return api.post(
                "/v1/runs",
                json("{agent: 'assistant', input: %s, conversation_id: %s}", input, run.path("conversation_id")));
    }
}
