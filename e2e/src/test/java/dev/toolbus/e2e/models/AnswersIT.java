package dev.toolbus.e2e.models;

import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Typed answers, and runs that did not finish, as the clients of each door see them. */
class AnswersIT {
    private static final String SUM = "{type: 'object', required: ['sum'], properties: {sum: {type: 'integer'}}}";

    private final Api api = Stack.shared().api();

    @Test
    void aRequestsSchemaReplacesTheAgentsAndItsMetadataComesBackOnEachStoredEvent() {
        try (ScriptedModel model = new ScriptedModel(api)
                        .then(Answer.call("calculator", json("{expression: '1 + 1'}")))
                        .then(text("It is 2."))
                        .then(text("{\"sum\": 2}"));
                Events events = api.events(
                        "POST",
                        "/v1/runs",
                        json(
                                "{agent: %s, input: 'Go.', stream: true, metadata: {ticket: 'T-1'}, output_schema: "
                                        + SUM + "}",
                                model.agent(json("{tools: ['calculator'], output_schema: {type: 'array'}}"))))) {
            List<Events.Event> stored =
                    events.all().stream().filter(event -> event.id() != null).toList();

            assertThat(stored)
                    .map(Events.Event::name)
                    .endsWith("tool_call.finished", "step.restarted", "message", "run.finished");
            assertThat(stored)
                    .allMatch(event ->
                            event.data().at("/metadata/ticket").asText().equals("T-1"));
            assertThat(stored.get(3).data().path("name").asText()).isEqualTo("calculator");
            assertThat(stored.get(stored.size() - 1).data().get("result")).isEqualTo(json("{sum: 2}"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "metadata: {a: null}",
                "metadata: {a: 1}",
                "metadata: {'': 'a'}",
                "output_schema: {type: 'money'}",
                "output_schema: 'object'"
            })
    void aFieldThatCannotBeUsedIsNamed(String field) {
        Api.Reply reply = api.send("POST", "/v1/runs", json("{agent: 'assistant', input: 'Go.', " + field + "}"));

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.detail()).contains(field.substring(0, field.indexOf(':')));
    }

    @Test
    void aStoppedRequestIsNotPartOfTheNext() {
        try (ScriptedModel model = new ScriptedModel(api)
                .then((exchange, streamed) -> new CountDownLatch(1).await())
                .then(text("4"))) {
            String agent = model.agent(json("{}"));
            JsonNode run =
                    api.post("/v1/runs", json("{agent: %s, input: 'Order two Margheritas.', background: true}", agent));
            String path = "/v1/runs/" + run.get("id").asText();
            model.awaitRequests(1);
            assertThat(each(api.get(path).get("model_steps"), "status")).containsExactly("running");

            assertThat(each(api.post(path + "/cancel", null).get("model_steps"), "status"))
                    .containsExactly("cancelled");
            api.post(
                    "/v1/runs",
                    json("{agent: %s, input: '2 + 2?', conversation_id: %s}", agent, run.get("conversation_id")));

            JsonNode prompt = model.requests().get(1).get("messages");
            assertThat(each(prompt, "role")).containsExactly("user", "assistant", "user");
            assertThat(prompt.at("/1/content").asText()).contains("stopped", "must not carry it out");
            assertThat(api.get("/v1/conversations/" + run.get("conversation_id").asText())
                            .toString())
                    .doesNotContain("stopped");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"length", "content_filter"})
    void aReplyThatDidNotFinishReachesEveryDoorAsSuch(String reason) {
        try (ScriptedModel model = new ScriptedModel(api).always(request -> Answer.stopped("First, unplug", reason))) {
            String agent = model.agent(json("{parameters: {max_tokens: 50}}"));

            JsonNode run = api.run(agent, "How?");
            JsonNode choice = api.post(
                            "/openai/v1/chat/completions",
                            json("{model: %s, max_tokens: 7, messages: [{role: 'user', content: 'How?'}]}", agent))
                    .at("/choices/0");
            JsonNode response =
                    api.post("/openai/v1/responses", json("{model: %s, max_output_tokens: 900, input: 'How?'}", agent));

            assertThat(List.of(run.get("exit_reason"), choice.get("finish_reason")))
                    .map(JsonNode::asText)
                    .containsOnly(reason);
            assertThat(List.of(
                            run.get("output"), choice.at("/message/content"), response.at("/output/0/content/0/text")))
                    .map(JsonNode::asText)
                    .containsOnly("First, unplug");
            assertThat(response.get("status").asText()).isEqualTo("incomplete");
            assertThat(model.requests())
                    .map(request -> request.get("max_tokens").asInt())
                    .containsExactly(50, 7, 50);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"read_only", "idempotent"})
    void aRunThatFailsAfterAWriteGetsAStatusThatNoClientRetries(String effect) {
        try (RawWorker shop = new RawWorker(Stack.shared())
                        .tool(json("{name: 'order', effect: %s}", effect), call -> "placed")
                        .start();
                ScriptedModel model = new ScriptedModel(api)
                        .then(Answer.call("order", json("{}")))
                        .then(Answer.raw(404, "text/plain", "Gone"))) {
            Api.Reply reply = api.send(
                    "POST",
                    "/openai/v1/responses",
                    json("{model: %s, input: 'Order.'}", model.agent(json("{tools: [%s]}", shop.service()))));

            assertThat(reply.status()).isEqualTo(effect.equals("read_only") ? 502 : 400);
            assertThat(reply.json().at("/error/code").asText()).isEqualTo("run_failed");
        }
    }
}
