package dev.toolbus.e2e.runs;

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
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AgentsIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final ScriptedModel model = new ScriptedModel(api);

    @AfterEach
    void checkTheScript() {
        model.close();
    }

    @Test
    void theSumsExampleExitsOnTheCalculatorWithItsResultInState() throws IOException {
        ExampleFile.apply(stack, "agents/sums/agent.yaml", "default");

        JsonNode run = api.run("sums", "What is 7 * (4 + 2)?");

        assertThat(run.path("exit_reason").asText()).isEqualTo("tool:calculator");
        assertThat(run.at("/usage/model_calls").asInt()).isOne();
        assertThat(run.path("state")).isEqualTo(json("{calc_result: 42}"));
        assertThat(api.send("POST", "/v1/runs", json("{agent: 'sums', input: 'x', state: {calc_result: 'many'}}"))
                        .detail())
                .contains("calc_result", "number");
        assertThat(api.send("POST", "/v1/runs", json("{agent: 'sums', input: 'x', state: {user: 'ada'}}"))
                        .detail())
                .contains("the run's 'user' field");
    }

    @Test
    void aGrandchildsApprovalIsDecidedOnTheTopRun() {
        try (RawWorker worker = new RawWorker(stack)
                .tool(
                        json("{name: 'pay', approval: true, parameters: {properties: {sum: {type: 'integer'}}}}"),
                        call -> call.get("arguments"))
                .start()) {
            String top = chain(worker);
            model.then(calls(toolCall("call_0", "middle", json("{input: 'Have it paid.'}"))))
                    .then(calls(toolCall("call_0", "payer", json("{input: 'Pay.'}"))))
                    .then(calls(toolCall("call_0", "pay", json("{sum: 900}"))))
                    .always(request -> text(lastResults(request).get(0)));

            JsonNode waiting = api.run(top, "Settle the bill.");

            assertThat(each(waiting.path("tool_calls"), "status")).containsExactly("pending", "awaiting_approval");
            String approval = "/v1/runs/%s/approvals/%s"
                    .formatted(
                            waiting.path("id").asText(),
                            waiting.at("/tool_calls/1/id").asText());
            assertThat(api.send("POST", approval, json("{decision: 'approve', arguments: {sum: 'less'}}"))
                            .status())
                    .isEqualTo(400);
            JsonNode edit = json("{decision: 'approve', arguments: {sum: 9}}");
            assertThat(stack.api(1).post(approval, edit).path("status").asText())
                    .isNotEqualTo("awaiting_approval");
            JsonNode run = api.awaitRun(waiting.path("id").asText(), "completed");
            assertThat(run.path("output").asText()).endsWith("{\"sum\":9}");
            assertThat(run.at("/usage/model_calls").asInt()).isEqualTo(6);
            assertThat(api.send("POST", approval, edit).status()).isEqualTo(200);
            assertThat(api.send("POST", approval, json("{decision: 'deny'}")).status())
                    .isEqualTo(409);
            assertThat(worker.calls()).hasSize(1);
        }
    }

    @Test
    void cancelReachesTheGrandchild() {
        try (RawWorker worker = new RawWorker(stack).tool(json("{name: 'pay'}")).start()) {
            String top = chain(worker);
            model.then(call("middle", json("{input: 'a'}")))
                    .then(call("payer", json("{input: 'b'}")))
                    .then(call("pay", "{}"));
            JsonNode run = api.post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", top));
            String grandchild = worker.nextCall().path("run_id").asText();

            stack.api(1).post("/v1/runs/" + run.path("id").asText() + "/cancel", null);

            assertThat(api.awaitRun(grandchild, "cancelled")
                            .at("/tool_calls/0/status")
                            .asText())
                    .isEqualTo("cancelled");
            api.delete("/v1/conversations/" + run.path("conversation_id").asText());
            assertThat(api.send("GET", "/v1/runs/" + grandchild, null).status()).isEqualTo(404);
        }
    }

    @Test
    void aDirectCallObeysTheOwnersRule() {
        try (RawWorker worker = new RawWorker(stack)
                .tool(json("{name: 'pay', approval: true}"), call -> "paid")
                .start()) {
            JsonNode held = api.call(worker.service(), "pay", json("{}"));
            assertThat(held.path("status").asText()).isEqualTo("awaiting_approval");
            String run = held.path("run_id").asText();

            api.post(
                    "/v1/runs/%s/approvals/%s".formatted(run, held.path("id").asText()), json("{decision: 'approve'}"));

            JsonNode call = api.awaitRun(run, "completed").at("/tool_calls/0");
            assertThat(call.path("output").asText()).isEqualTo("paid");
            assertThat(call.path("decided_by").asText()).isEqualTo("admin");
        }
    }

    private String chain(RawWorker worker) {
        String payer = model.agent(json("{tools: [%s]}", worker.service()));
        String middle = model.agent(json("{tools: [{agent: %s, name: 'payer'}]}", payer));
        return model.agent(json("{tools: [{agent: %s, name: 'middle'}]}", middle));
    }
}
