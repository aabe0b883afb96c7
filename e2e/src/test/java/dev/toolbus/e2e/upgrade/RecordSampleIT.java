package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Claims;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Stores something of every kind, and saves it as a release's sample for {@link UpgradeIT}. */
@EnabledIfSystemProperty(named = "sample.release", matches = ".+")
class RecordSampleIT {
    private final Stack stack = Stack.start("--tools", Sample.TOOLS, "--catalog", catalogue());
    private final Api admin = stack.api();
    private final Api team = admin.asNew("sample", "owner");
    private final ScriptedModel model = new ScriptedModel(admin);
    private final RawWorker bank = new RawWorker(stack, team);

    @AfterEach
    void stop() {
        bank.close();
        model.close();
        stack.close();
    }

    @Test
    void record() throws IOException {
        define();
        retriedAndEdited();
        recovered();
        handedToTheClient();
        team.call("orders", "place_order", json("{user: '0', products: ['Funghi']}"));
        model.then(Answer.raw(400, "application/json", "{\"error\": {\"message\": \"Refused.\"}}"));
        team.run("waiter", "Fail.");
        model.then(call("waiter", json("{input: 'A Margherita.'}")))
                .then(call("place_order", json("{products: ['Margherita']}")));
        JsonNode waiting = team.post("/v1/runs", json("{agent: 'host', input: 'Feed me.', user: '0'}"));
        team.post("/v1/runs/%s/cancel".formatted(queueBehind(waiting)), null);
        String queued = queueBehind(waiting);

        Sample sample = new Sample(team.token(), waiting.path("id").asText(), queued, replies(), Tables.dump(stack));

        assertThat(stack.query("select entries from orchestrator.journal").stream()
                        .flatMap(row -> Json.each(Json.parse(row.get(0)), "type").stream())
                        .distinct())
                .as("every kind of journal entry")
                .hasSize(13);
        Files.writeString(
                Files.createDirectories(Sample.FOLDER).resolve(System.getProperty("sample.release") + ".json"),
                Json.MAPPER.writeValueAsString(sample) + "\n",
                StandardOpenOption.CREATE_NEW);
    }

    private void define() {
        admin.put(
                "/v1/teams/sample",
                json("{limits: {active_runs: 50, requests_per_minute: 6000, tokens_per_day: 1000000}}"));
        admin.put(
                Sample.MODEL,
                json("{base_url: %s, model: 'scripted', max_retries: 1, context_tokens: 64000}", model.url()));
        bank.tool(json("{name: 'balance', description: 'Reads it.', effect: 'read_only'}"))
                .tool(json("{name: 'pay', approval: true, parameters: {properties: {sum: {type: 'number'}}}}"))
                .start();
        team.put("/v1/agents/banker", json("""
                {model: 'sample', description: 'Pays.', system_prompt: 'You serve {{user}}.', tool_search: true,
                 parameters: {temperature: 0.5}, state_schema: {left: {type: 'number'}}, tool_choice: 'required',
                 exit_conditions: ['text', 'pay'], max_steps: 9, max_total_tokens: 9000, timeout_ms: 600000,
                 tools: [%s, {tool: %s, outputs_to_state: {left: {source: 'sum'}}, output_field: 'sum'}]}""", bank.service() + "/pay", bank.service() + "/balance"));
        team.put("/v1/agents/waiter", json("""
                {model: 'sample', fail_on_tool_error: true,
                 tools: [{tool: 'orders/place_order', inputs_from_state: {user: 'user'}, approval: true}]}"""));
        team.put("/v1/agents/host", json("{model: 'sample', tools: [{agent: 'waiter', description: 'Orders.'}]}"));
    }

    private void retriedAndEdited() {
        model.then(calls(toolCall("a", "balance", "{}"), toolCall("b", "no_such_tool", "{}")))
                .then(calls(toolCall("c", "pay", json("{sum: 900}"))));
        String run = team.with("Idempotency-Key", "sample")
                .post("/v1/runs", json("{agent: 'banker', input: %s, user: '0', background: true}", "Pay \0 é 😀."))
                .path("id")
                .asText();
        bank.fail(bank.nextCall(), "Busy.", true);
        bank.answer(bank.nextCall(), json("{sum: 12.5}"));
        team.awaitRun(run, "awaiting_approval");
        team.post("/v1/runs/%s/approvals/c".formatted(run), json("{decision: 'approve', arguments: {sum: 9}}"));
        JsonNode payment = bank.nextCall();
        assertThat(Claims.granted(team, payment, "claim")).isTrue();
        bank.answer(payment, "Paid.");
        team.awaitRun(run, "completed");
    }

    private void recovered() {
        CountDownLatch killed = new CountDownLatch(1);
        int asked = model.requests().size();
        model.thenFrom(request -> {
                    killed.await();
                    return text("Lost.");
                })
                .then(Answer.message(json("{content: 'Again.', reasoning_content: 'Thinking.'}")));
        JsonNode run = team.post("/v1/runs", json("{agent: 'waiter', input: 'Hello.', background: true}"));
        model.awaitRequests(asked + 1);
        stack.kill("agent-service-0");
        killed.countDown();
        stack.awaitReady("agent-service-0");
        team.awaitRun(run.path("id").asText(), "completed");
    }

    private void handedToTheClient() {
        model.then(call("look", "{}"));
        team.post("/openai/v1/chat/completions", json("""
                {model: 'waiter', tools: [{type: 'function', function: {name: 'look'}}], messages: [
                  {role: 'system', content: 'Be brief.'}, {role: 'user', content: 'Look twice.'},
                  {role: 'assistant', tool_calls: [%s]}, {role: 'tool', tool_call_id: 'first', content: 'Dark.'}]}""", toolCall("first", "look", "{}")));
    }

    private String queueBehind(JsonNode run) {
        JsonNode request = json(
                "{agent: 'host', input: 'Thanks.', background: true, conversation_id: %s}", run.get("conversation_id"));
        return team.post("/v1/runs", request).path("id").asText();
    }

    private Map<String, JsonNode> replies() {
        List<String> paths = new ArrayList<>(List.of(
                "/v1/runs",
                "/v1/conversations",
                "/v1/teams/sample",
                "/v1/teams/sample/tokens",
                "/v1/audit?team=sample",
                "/v1/agents/banker?team=sample",
                "/v1/agents/waiter?team=sample",
                "/v1/agents/host?team=sample",
                "/v1/services/" + bank.service(),
                "/v1/services/%s/releases".formatted(bank.service()),
                Sample.MODEL));
        for (List<String> run : stack.query("select id, conversation_id, ended_at from orchestrator.runs")) {
            paths.add("/v1/runs/" + run.get(0));
            paths.add("/v1/conversations/" + run.get(1));
            if (run.get(2) != null) {
                paths.add("/v1/runs/%s/events".formatted(run.get(0)));
            }
        }
        Map<String, JsonNode> replies = new TreeMap<>();
        paths.forEach(path -> replies.put(path, Sample.reply(admin, path)));
        return replies;
    }

    private static String catalogue() {
        Path file = Command.scratch("sample").resolve("products.csv");
        return Unchecked.get(() -> Files.writeString(file, "id,name,price\nkite-1,Red Kite,$9.50\n"))
                .toString();
    }
}
