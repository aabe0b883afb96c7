package dev.toolbus.e2e.models;

import static dev.toolbus.e2e.harness.Answer.chunk;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static dev.toolbus.e2e.harness.ScriptedModel.lastResults;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Defining models, and what a run makes of a provider that misbehaves. */
class ModelsIT {
    private static final JsonNode CALCULATING = json("{tools: ['calculator']}");

    private final Api api = Stack.shared().api();

    @Test
    void onlyTheAdminWritesAModelOrSeesItsAddress() {
        String path = "/v1/models/" + Names.unique("model");
        JsonNode definition = json("{base_url: 'http://127.0.0.1:9/v1', model: 'big', context_tokens: 8192}");
        Api owner = api.asNew(Names.unique("team"), "owner");

        assertThat(owner.send("PUT", path, definition).status()).isEqualTo(403);
        assertThat(api.send("PUT", path, definition).status()).isEqualTo(201);
        assertThat(api.send("PUT", path, definition).status()).isEqualTo(200);
        assertThat(api.get(path).path("context_tokens").asInt()).isEqualTo(8192);
        assertThat(owner.get(path).fieldNames()).toIterable().containsExactly("name", "model");
        assertThat(owner.get("/v1/models").toString()).contains("default").doesNotContain("127.0.0.1");

        api.delete(path);

        assertThat(api.send("GET", path, null).status()).isEqualTo(404);
    }

    @Test
    void aStreamThatBreaksIsRestarted() {
        CountDownLatch seen = new CountDownLatch(1);
        try (ScriptedModel model = new ScriptedModel(api)
                        .then(error(429, "{message: 'Busy'}"))
                        .then((exchange, streamed) -> {
                            exchange.sendResponseHeaders(200, 0);
                            exchange.getResponseBody()
                                    .write(chunk(json("{content: 'Once'}")).getBytes(UTF_8));
                            exchange.getResponseBody().flush();
                            seen.await();
                        })
                        .then(text("Twice"));
                Events events = api.events(
                        "POST", "/v1/runs", json("{agent: %s, input: 'Go', stream: true}", model.agent(json("{}"))))) {
            assertThat(events.next("text.delta").data().path("text").asText()).isEqualTo("Once");
            seen.countDown();
            events.next("step.restarted");

            assertThat(events.next("text.delta").data().path("text").asText()).isEqualTo("Twice");
            assertThat(events.next("run.finished").data().path("output").asText())
                    .isEqualTo("Twice");
        }
    }

    @ParameterizedTest
    @CsvSource({"401, invalid_api_key", "429, insufficient_quota", "400, context_length_exceeded"})
    void anErrorThatWillNotPassFailsTheRunInTheProvidersWords(int status, String code) {
        try (ScriptedModel model =
                new ScriptedModel(api).then(error(status, "{message: 'No can do', code: '" + code + "'}"))) {
            JsonNode run = api.run(model.agent(json("{}")), "Go");

            assertThat(run.path("status").asText()).isEqualTo("failed");
            assertThat(run.path("error").asText()).contains(status + ": No can do");
            assertThat(model.requests()).hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hermes | <tool_call>{"name": "calculator", "arguments": {"expression": "6 * 7"}}</tool_call>
            llama  | <function=calculator>{"expression": "6 * 7"}</function>
            """)
    void toolsWorkThroughThePromptAndTheirMarkupIsNotStreamed(String format, String call) {
        try (ScriptedModel model = new ScriptedModel(api, json("{tool_format: %s}", format))
                        .then(text(call))
                        .then(text("42"));
                Events events = api.events(
                        "POST", "/v1/runs", json("{agent: %s, input: 'Go', stream: true}", model.agent(CALCULATING)))) {
            assertThat(events.all())
                    .filteredOn(event -> "text.delta".equals(event.name()))
                    .map(event -> event.data().path("text").asText())
                    .containsExactly("42");

            JsonNode second = model.requests().get(1);
            assertThat(second.has("tools")).isFalse();
            assertThat(each(second.path("messages"), "role")).containsExactly("system", "user", "assistant", "user");
            assertThat(second.at("/messages/0/content").asText()).contains("\"name\":\"calculator\"");
            assertThat(second.at("/messages/3/content").asText()).contains("42");
        }
    }

    @Test
    void aRefusedCallAndAnEmptyReplyAreAskedForAgain() {
        try (ScriptedModel model = new ScriptedModel(api)
                .then(error(400, "{message: 'Bad JSON', code: 'tool_use_failed'}"))
                .then(text(""))
                .then(text("Sorry"))) {
            JsonNode run = api.run(model.agent(CALCULATING), "Go");

            assertThat(run.path("output").asText()).isEqualTo("Sorry");
            assertThat(each(run.path("tool_calls"), "status")).containsExactly("invalid");
            assertThat(lastResults(model.requests().get(1)))
                    .singleElement()
                    .asString()
                    .contains("Bad JSON");
        }
    }

    @Test
    void reasoningGoesBackAndAForcedChoiceDoesNot() {
        JsonNode call = Answer.toolCall("a", "calculator", json("{expression: '1 + 1'}"));
        String reply = json("{choices: [{message: {reasoning_content: 'Add.', tool_calls: [%s]}}]}", call)
                .toString();
        try (ScriptedModel model = new ScriptedModel(api)
                .then(Answer.raw(200, "application/json", reply))
                .then(text("2"))) {
            api.run(model.agent(json("{tools: ['calculator'], tool_choice: 'any'}")), "Go");

            assertThat(model.requests())
                    .map(request -> request.path("tool_choice").asText())
                    .containsExactly("required", "");
            assertThat(model.requests()
                            .get(1)
                            .at("/messages/1/reasoning_content")
                            .asText())
                    .isEqualTo("Add.");
        }
    }

    @Test
    void anOverflowLeavesOldTurnsOutOfTheRequestButNotOutOfTheConversation() {
        try (ScriptedModel model = new ScriptedModel(api, json("{max_retries: 0}"))
                .then(text("First"))
                .then(error(400, "{message: 'Too long', code: 'context_length_exceeded'}"))
                .then(text("Second"))) {
            String agent = model.agent(json("{}"));
            String conversation = api.run(agent, "Old").path("conversation_id").asText();
            api.post("/v1/runs", json("{agent: %s, input: 'New', conversation_id: %s}", agent, conversation));

            assertThat(each(model.requests().get(2).path("messages"), "content"))
                    .containsExactly("New");
            assertThat(each(api.get("/v1/conversations/" + conversation).path("messages"), "content"))
                    .containsExactly("Old", "First", "New", "Second");
        }
    }

    private static Answer error(int status, String error) {
        return Answer.raw(
                status, "application/json", json("{error: " + error + "}").toString());
    }
}
