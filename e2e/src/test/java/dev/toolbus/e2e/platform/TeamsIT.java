package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TeamsIT {
    private final Stack stack = Stack.shared();
    private final Api admin = stack.api();
    private final String team = Names.unique("team");
    private final Api owner = admin.asNew(team, "owner");

    @Test
    void aTokenIsStoredHashedAndRevokedOnEveryReplica() {
        String tokens = "/v1/teams/" + team + "/tokens";
        JsonNode created = owner.post(tokens, json("{role: 'runner'}"));
        String secret = created.path("token").asText();
        Api elsewhere = stack.api(1).as(secret);
        eventually().until(() -> elsewhere.send("GET", "/v1/me", null).status() == 200);

        assertThat(stack.query("select * from orchestrator.tokens where team = ?", team)
                                .toString()
                        + owner.get(tokens))
                .contains(created.path("id").asText())
                .doesNotContain(secret);
        assertThat(owner.send("POST", tokens, json("{role: 'admin'}")).status()).isEqualTo(400);

        owner.delete(tokens + "/" + created.path("id").asText());
        assertThat(admin.as(secret).send("GET", "/v1/me", null).status()).isEqualTo(401);
        eventually().until(() -> elsewhere.send("GET", "/v1/me", null).status() == 401);
    }

    @Test
    void onlyAnAdminsSharedAgentsAreEveryonesAndATeamsOwnNameWins() {
        String shared = "/v1/agents/" + Names.unique("shared");
        String unshared = "/v1/agents/" + Names.unique("unshared");
        admin.put(shared, json("{shared: true}"));
        admin.put(unshared, json("{}"));

        assertThat(owner.get(shared).path("team").asText()).isEqualTo("platform");
        assertThat(owner.send("GET", unshared, null).status()).isEqualTo(404);
        assertThat(owner.send("DELETE", shared, null).status()).isEqualTo(403);
        assertThat(admin.send("DELETE", shared + "?team=" + team, null).detail())
                .contains("of its own");
        assertThat(owner.send("PUT", shared, json("{shared: true}")).status()).isEqualTo(403);

        JsonNode own = owner.put(shared, json("{description: 'ours'}"));
        assertThat(owner.put(shared, own)).isEqualTo(owner.get(shared)).isEqualTo(admin.get(shared + "?team=" + team));
        assertThat(admin.get(shared).path("description").asText()).isEmpty();
        admin.delete(shared);
    }

    @Test
    void unsharingStopsNewCallsAlsoInARunThatHasBegun() {
        String consumer = Names.unique("team");
        Api user = admin.asNew(consumer, "owner");
        JsonNode tool = json("{name: 'ping', effect: 'read_only'}");
        try (RawWorker worker =
                        new RawWorker(stack, owner).tool(tool, call -> "pong").start();
                ScriptedModel model = new ScriptedModel(admin)) {
            String service = "/v1/services/" + worker.service();
            owner.put(service, json("{tools: [%s], shared_with: [%s]}", tool, consumer));
            String agent = model.agent(user, json("{tools: [%s]}", worker.service()));
            model.then(Answer.call("ping", "{}"))
                    .thenFrom(request -> {
                        owner.put(service, json("{tools: [%s], shared_with: []}", tool));
                        eventually()
                                .until(() -> stack.api(1)
                                                .as(user.token())
                                                .send("GET", service, null)
                                                .status()
                                        == 404);
                        return Answer.call("ping", "{}");
                    })
                    .then(Answer.text("done"));

            List<String> statuses = each(user.run(agent, "Ping twice").path("tool_calls"), "status");

            assertThat(statuses).hasSize(2).containsOnlyOnce("succeeded").startsWith("succeeded");
            assertThat(worker.calls()).hasSize(1);
            assertThat(user.get("/v1/agents/" + agent).at("/problems/0").asText())
                    .contains("not shared");
        }
    }

    @Test
    void requestsPastTheRateGet429ButHeartbeatsGoOn() {
        String service = "/v1/services/" + Names.unique("service");
        owner.post(service + "/instances", json("{instance_id: 'i', definition: {tools: []}}"));
        limit("{requests_per_minute: 1}");
        owner.get("/v1/me");

        assertOverLimit(owner.send("GET", "/v1/me", null), "requests_per_minute");
        assertThat(owner.send("PUT", service + "/instances/i", json("{release: 1}"))
                        .status())
                .isEqualTo(200);
    }

    @Test
    void usageIsCountedByAgentAndToolAndSpendsTheDaysTokens() {
        limit("{tokens_per_day: 30}");
        try (RawWorker worker =
                        new RawWorker(stack, owner).tool("ping", call -> "pong").start();
                ScriptedModel model =
                        new ScriptedModel(admin).then(Answer.call("ping", "{}")).then(Answer.text("done"))) {
            String agent = model.agent(owner, json("{tools: [%s]}", worker.service()));
            owner.run(agent, "Ping");

            eventually().untilAsserted(() -> {
                JsonNode lines = owner.get("/v1/usage").path("items");
                assertThat(each(lines, "agent")).containsExactly(agent, agent);
                assertThat(lines.at("/0/used/input_tokens").asInt()).isEqualTo(20);
                assertThat(lines.at("/0/used/runs").asInt()).isEqualTo(1);
                assertThat(lines.at("/1/used/tool_calls").asInt()).isEqualTo(1);
            });
            assertThat(owner.get("/v1/services/" + worker.service() + "/tools/ping")
                            .at("/stats/calls")
                            .asInt())
                    .isEqualTo(1);
            model.always(request -> Answer.text("more"));
            JsonNode again = json("{agent: %s, input: 'Again'}", agent);
            assertOverLimit(
                    eventually().until(() -> owner.send("POST", "/v1/runs", again), reply -> reply.status() != 200),
                    "tokens_per_day");
        }
    }

    @Test
    void aTeamPastItsActiveRunsIsRefusedUntilOneEnds() {
        limit("{active_runs: 2}");
        try (RawWorker worker = new RawWorker(stack, owner)
                .tool(json("{name: 'pay', approval: true}"))
                .start()) {
            String calls = "/v1/services/" + worker.service() + "/tools/pay/calls";
            String first = owner.post(calls, json("{}")).path("run_id").asText();
            owner.post(calls, json("{}"));

            assertOverLimit(owner.send("POST", calls, json("{}")), "active_runs");

            owner.post("/v1/runs/" + first + "/cancel", null);
            assertThat(owner.send("POST", calls, json("{}")).status()).isEqualTo(200);
        }
    }

    @Test
    void anAgentWithManyToolsIsShownTheBestAndCanSearchForMore() {
        try (RawWorker worker = new RawWorker(stack, owner);
                ScriptedModel model = new ScriptedModel(admin)) {
            IntStream.range(0, 130)
                    .forEach(i -> worker.tool(json("{name: %s, description: 'Files invoices.'}", "file" + i)));
            worker.tool(
                    json("{name: 'tide.times', description: 'High water in a harbour.', effect: 'read_only'}"),
                    call -> "noon");
            String agent =
                    model.agent(owner, json("{tools: [%s]}", worker.start().service()));
            model.then(Answer.call("search_tools", json("{query: 'harbour tides'}")))
                    .then(Answer.call("tide_times", "{}"))
                    .then(Answer.text("At noon"));

            JsonNode run = owner.run(agent, "File my invoice");

            assertThat(model.requests().get(0).path("tools").findValuesAsText("name"))
                    .contains("search_tools", "file0")
                    .doesNotContain("tide_times")
                    .hasSizeLessThan(128);
            assertThat(model.requests().get(1).path("tools").findValuesAsText("name"))
                    .contains("tide_times");
            assertThat(run.at("/tool_calls/1/name").asText()).isEqualTo("tide.times");
            assertThat(run.at("/tool_calls/1/output").asText()).isEqualTo("noon");
        }
    }

    @Test
    void errorsAreProblemsOrUnderOpenAiItsOwnShape() {
        Api.Reply unknownField = owner.send("PUT", "/v1/agents/a", json("{max_step: 3}"));

        assertThat(unknownField.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(unknownField.json().path("field").asText()).isEqualTo("max_step");
        assertThat(owner.send("PUT", "/v1/agents/a", "{").detail()).contains("not valid JSON");
        assertThat(owner.send("PUT", "/v1/agents/a", " ".repeat(9 << 20)).detail())
                .contains("at most 8388608");
        assertThat(owner.send("GET", "/v1/nothing", null).detail()).contains("/v1/nothing");
        assertThat(owner.send("POST", "/v1/chat/completions", "{}").detail()).contains("/openai/v1");
        assertThat(owner.send("GET", "/v1/usage?from=2026-02-01&to=2026-01-01", null)
                        .detail())
                .contains("after 2026-01-01");
        assertThat(owner.as("wrong")
                        .send("GET", "/openai/v1/models", null)
                        .json()
                        .at("/error/code")
                        .asText())
                .isEqualTo("invalid_api_key");
    }

    private void limit(String limits) {
        admin.put("/v1/teams/" + team, json("{limits: " + limits + "}"));
    }

    private static void assertOverLimit(Api.Reply reply, String limit) {
        assertThat(reply.status()).isEqualTo(429);
        assertThat(reply.detail()).contains(limit);
        assertThat(Integer.parseInt(reply.header("Retry-After"))).isPositive();
    }
}
