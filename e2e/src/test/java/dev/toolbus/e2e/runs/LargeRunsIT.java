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
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LargeRunsIT {
    private static final String AWKWARD = "\"quoted\" \\ \n \0 caf\u00e9 \ud83d\ude00 ".repeat(10_000);

    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final ScriptedModel model = new ScriptedModel(api);

    @AfterEach
    void checkTheScript() {
        model.close();
    }

    @Test
    void largeResultsAreStoredBesideTheJournalAndReadBackWhole() {
        JsonNode table = json("{rows: %s, secret: 'hidden'}", AWKWARD);
        try (RawWorker worker = new RawWorker(stack)
                .tool("table", call -> table)
                .tool("text", call -> AWKWARD)
                .tool("field", call -> table)
                .start()) {
            model.then(calls(toolCall("a", "table", "{}"), toolCall("b", "text", "{}"), toolCall("c", "field", "{}")))
                    .always(request -> text("Done."));
            String agent = model.agent(json(
                    "{tools: [%s, {tool: %s, output_field: 'rows'}]}", worker.service(), worker.service() + "/field"));

            JsonNode run = api.run(agent, "Go.");
            String id = run.path("id").asText();
            String conversation =
                    "/v1/conversations/" + run.path("conversation_id").asText();

            assertThat(run.path("tool_calls").findValues("output")).containsExactly(table, table.get("rows"), table);
            assertThat(stack.api(1).get("/v1/runs/" + id)).isEqualTo(run);
            try (Events events = stack.api(1).events("GET", "/v1/runs/" + id + "/events", null)) {
                assertThat(events.next("run.finished").data()).isEqualTo(run);
            }
            assertThat(each(api.get(conversation).path("messages"), "content").subList(2, 5))
                    .containsExactly(table.toString(), AWKWARD, AWKWARD);
            List<String> shown = lastResults(model.requests().get(1));
            assertThat(shown).allMatch(result -> result.length() < 32_200 && result.contains("[Truncated"));
            assertThat(shown.get(2)).startsWith(AWKWARD.substring(0, 31_000));
            assertThat(number("select sum(length(entries)) from orchestrator.journal where run_id = ?::uuid", id))
                    .isLessThan(5000);

            stack.api(1).awaitAgent(agent);
            stack.api(1)
                    .post(
                            "/v1/runs",
                            json(
                                    "{agent: %s, input: 'More.', conversation_id: %s}",
                                    agent, run.get("conversation_id")));
            assertThat(each(model.requests().get(2).path("messages"), "content").subList(2, 5))
                    .isEqualTo(shown);

            api.delete(conversation);
            assertThat(number("select count(*) from orchestrator.payloads where run_id = ?::uuid", id))
                    .isZero();
        }
    }

    @Test
    void aConversationIsReadInPagesOfWholeTurns() {
        model.always(request -> text("Yes."));
        String agent = model.agent(json("{}"));
        JsonNode id = api.run(agent, "Turn 1").get("conversation_id");
        for (int turn = 2; turn <= 21; turn++) {
            api.post(
                    "/v1/runs",
                    json(
                            "{agent: %s, input: %s, conversation_id: %s}",
                            agent, "Turn " + turn + " ".repeat(turn == 9 ? 100_000 : 0), id));
        }
        String path = "/v1/conversations/" + id.asText();

        JsonNode whole = api.get(path);
        JsonNode first = api.get(path + "?limit=20");
        JsonNode last =
                api.get(path + "?limit=20&cursor=" + first.path("next_cursor").asText());

        assertThat(whole.path("messages"))
                .hasSize(42)
                .containsSequence(first.path("messages"))
                .endsWith(last.at("/messages/1"));
        assertThat(first.path("messages")).hasSize(40);
        assertThat(each(last.path("messages"), "content")).containsExactly("Turn 21", "Yes.");
        assertThat(List.of(whole, last))
                .allMatch(page -> page.get("next_cursor").isNull());
        assertThat(model.requests().get(20).path("messages")).hasSize(41);
        assertThat(api.send("GET", path + "?cursor=-3", null).detail()).contains("next_cursor");
    }

    @Test
    void aLargeRequestIsCheckedLikeAnyOther() {
        String agent = model.agent(json("{state_schema: {n: {}}}"));
        String body = "{\"agent\": \"%s\", \"input\": \"%s\", \"state\": {\"n\": %se1}}"
                .formatted(agent, "x".repeat(200_000), "9".repeat(999));

        assertThat(api.send("POST", "/v1/runs", body).detail()).contains("'state'", "1002 digits", "1000");
    }

    @Test
    void aResultThatCannotBeAcceptedFailsItsCallAtOnce() {
        try (RawWorker worker = new RawWorker(stack)
                .tool(json("{name: 'look', effect: 'read_only', timeout_ms: 600000}"))
                .start()) {
            model.then(call("look", "{}")).then(text("Sorry."));
            JsonNode run = api.post(
                    "/v1/runs",
                    json(
                            "{agent: %s, input: 'Go.', background: true}",
                            model.agent(json("{tools: [%s]}", worker.service()))));
            JsonNode call = worker.nextCall();

            worker.publish(
                    call.path("reply_topic").asText(),
                    run.path("id").asText(),
                    "{\"output\": NaN, \"run_id\": %s, \"tool_call_id\": %s, \"reply_token\": %s}"
                            .formatted(call.get("run_id"), call.get("tool_call_id"), call.get("reply_token")));

            assertThat(api.awaitRun(run.path("id").asText(), "completed")
                            .at("/tool_calls/0/error")
                            .asText())
                    .contains("The tool ran", "not valid");
        }
    }

    private long number(String sql, String runId) {
        return Long.parseLong(stack.query(sql, runId).get(0).get(0));
    }
}
