package dev.toolbus.e2e.doors;

import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class OpenAiIT {
    private static final String PATH = "/openai/v1/chat/completions";
    private static final JsonNode HI = json("{role: 'user', content: 'Hi'}");

    private static RawWorker shop;

    private final Api api = Stack.shared().api();
    private final ScriptedModel model = new ScriptedModel(api);
    private final String agent = model.agent(json("{tools: [%s], max_steps: 3}", shop.service()));

    @BeforeAll
    static void openShop() {
        shop = new RawWorker(Stack.shared())
                .tool("order", call -> "order 7")
                .tool(json("{name: 'refund', approval: true}"), call -> "refunded")
                .start();
    }

    @AfterAll
    static void closeShop() {
        shop.close();
    }

    @AfterEach
    void checkScript() {
        model.close();
    }

    @Test
    void aStreamHoldsTheAnswerAloneThroughRemarksAndARestart() {
        JsonNode order = Answer.toolCall("a", "order", json("{}"));
        model.then(Answer.message(json("{content: 'Let me order that.', tool_calls: [%s]}", order)))
                .then(Answer.raw(200, "text/event-stream", Answer.chunk(json("{content: 'It was '}")) + brokenOff()))
                .then(Answer.text("Your order is number 7."));

        List<Events.Event> events = stream(json("{model: %s, messages: [%s], stream: true}", agent, HI));

        assertThat(text(events)).isEqualTo("Your order is number 7.");
        assertThat(events.get(events.size() - 1).text()).isEqualTo("[DONE]");
        JsonNode finish = events.get(events.size() - 2).data();
        assertThat(finish.at("/choices/0/finish_reason").asText()).isEqualTo("stop");
        assertThat(finish.at("/usage/completion_tokens").asInt()).isGreaterThanOrEqualTo(10);
    }

    @Test
    void aStreamWhoseTextWasAbandonedEndsInAnError() {
        String spoken = Answer.chunk(json("{content: %s}", "word ".repeat(100)));
        model.then(Answer.raw(200, "text/event-stream", spoken + brokenOff())).then(Answer.text("Other words."));

        List<Events.Event> events = stream(json("{model: %s, messages: [%s], stream: true}", agent, HI));

        assertThat(events.get(events.size() - 1).data().at("/error/code").asText())
                .isEqualTo("answer_restarted");
    }

    @Test
    void theAgentsCallsBesideAClientsAreRememberedOnAnyReplica() {
        JsonNode tools = json("[{type: 'function', function: {name: 'order', parameters: {type: 'object'}}}]");
        String renamed = shop.service() + "_order";
        model.then(Answer.calls(
                        Answer.toolCall("0", renamed, json("{}")), Answer.toolCall("0", "order", json("{by: 'date'}"))))
                .then(Answer.text("Done."));

        JsonNode choice = api.post(PATH, json("{model: %s, messages: [%s], tools: %s}", agent, HI, tools))
                .at("/choices/0");
        JsonNode handed = choice.at("/message/tool_calls");
        assertThat(choice.path("finish_reason").asText()).isEqualTo("tool_calls");
        assertThat(handed.findValues("function"))
                .containsExactly(json("{name: 'order', arguments: %s}", "{\"by\":\"date\"}"));

        JsonNode result = json("{role: 'tool', tool_call_id: %s, content: 'sorted'}", handed.at("/0/id"));
        List<JsonNode> history = List.of(HI, choice.path("message"), result);
        Stack.shared().api(1).post(PATH, json("{model: %s, messages: %s, tools: %s}", agent, history, tools));
        assertThat(each(model.requests().get(1).path("messages"), "content")).containsSubsequence("order 7", "sorted");

        Api stranger = api.asNew(Names.unique("team"), "owner");
        String theirs = model.then(Answer.text("Done.")).agent(stranger, json("{}"));
        stranger.post(PATH, json("{model: %s, messages: %s}", theirs, history));
        assertThat(model.requests().get(2).toString()).doesNotContain("order 7");
    }

    @Test
    void repeatedIdsInAHistoryReachTheModelAsDistinctOnes() {
        JsonNode call = json("{role: 'assistant', tool_calls: [%s]}", Answer.toolCall("call_0", "order", json("{}")));
        JsonNode result = json("{role: 'tool', tool_call_id: 'call_0', content: '1'}");
        model.then(Answer.text("Twice."));

        api.post(PATH, json("{model: %s, messages: %s}", agent, List.of(HI, call, result, call, result)));

        JsonNode sent = model.requests().get(0).path("messages");
        assertThat(sent.findValuesAsText("tool_call_id"))
                .hasSize(2)
                .doesNotHaveDuplicates()
                .isEqualTo(sent.findValuesAsText("id"));
    }

    @Test
    void aRunThatNeedsApprovalGivesALinkAndItsKeyGivesTheAnswerLater() {
        model.then(Answer.calls(Answer.toolCall("r", "refund", json("{}")))).then(Answer.text("Refunded."));
        Api keyed = api.with("Idempotency-Key", Names.unique("key"));
        JsonNode request = json("{model: %s, messages: [%s]}", agent, HI);

        JsonNode held = keyed.post(PATH, request);
        String run = held.path("id").asText().substring("chatcmpl-".length());
        assertThat(content(held)).contains("approval", "`refund`").endsWith(api.url() + "/#/runs/" + run);
        assertThat(text(keyed.events("POST", PATH, json("{model: %s, messages: [%s], stream: true}", agent, HI))
                        .all()))
                .isEqualTo(content(held));

        api.post("/v1/runs/" + run + "/approvals/r", json("{decision: 'approve'}"));
        assertThat(content(keyed.post(PATH, request))).isEqualTo("Refunded.");
    }

    @Test
    void aLimitIsReportedAsLength() {
        model.always(request -> Answer.call("order", json("{}")));

        JsonNode reply = api.post(PATH, json("{model: %s, messages: [%s]}", agent, HI));

        assertThat(reply.at("/choices/0/finish_reason").asText()).isEqualTo("length");
        assertThat(content(reply)).contains("max_steps");
    }

    @Test
    void refusalsHaveOpenAisShape() {
        JsonNode badSchema = json("[{function: {name: 'f', parameters: {type: 'array'}}}]");
        JsonNode twice = json("[{function: {name: 'f'}}, {function: {name: 'f'}}]");
        Api worker = api.asNew(Names.unique("team"), "worker");

        assertThat(refusal(api, "tools", badSchema)).isEqualTo("400 tools[0].function.parameters.type");
        assertThat(refusal(api, "tools", twice)).isEqualTo("400 tools[1].function.name");
        assertThat(refusal(api, "tool_choice", "nothing")).isEqualTo("400 tool_choice");
        assertThat(refusal(api.as(null), "n", 1)).isEqualTo("401 null");
        assertThat(refusal(worker, "n", 1)).isEqualTo("403 null");
        assertThat(refusal(api.asNew(Names.unique("team"), "runner"), "n", 1)).isEqualTo("404 null");
    }

    private String refusal(Api client, String field, Object value) {
        Api.Reply reply =
                client.send("POST", PATH, json("{model: %s, messages: [%s], %s: %s}", agent, HI, field, value));
        assertThat(reply.json().at("/error/message").asText()).isNotEmpty();
        return reply.status() + " " + reply.json().at("/error/param").asText();
    }

    private List<Events.Event> stream(JsonNode request) {
        try (Events events = api.events("POST", PATH, request)) {
            return events.all();
        }
    }

    private static String brokenOff() {
        return "data: " + json("{error: {message: 'Overloaded', type: 'server_error', code: 503}}") + "\n\n";
    }

    private static String content(JsonNode completion) {
        return completion.at("/choices/0/message/content").asText();
    }

    private static String text(List<Events.Event> events) {
        return events.stream()
                .filter(event -> !event.text().equals("[DONE]"))
                .map(event -> event.data().at("/choices/0/delta/content").asText())
                .collect(Collectors.joining());
    }
}
