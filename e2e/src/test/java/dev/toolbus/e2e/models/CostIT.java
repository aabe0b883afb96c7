package dev.toolbus.e2e.models;

import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import org.junit.jupiter.api.Test;

/** Prices, budgets and fallbacks. Each scripted reply has 10 tokens in and 5 out, so it costs 0.02 at these prices. */
class CostIT {
    private static final String PRICED = "prices: {input: 1000, output: 2000}";

    private final Api api = Stack.shared().api();
    private final String team = Names.unique("team");
    private final Api owner = api.asNew(team, "owner");

    @Test
    void aFallbacksReplyIsChargedAtItsOwnPriceEverywhere() {
        try (ScriptedModel spare = new ScriptedModel(api, json("{" + PRICED + "}")).always(request -> text("Hello."));
                ScriptedModel down = new ScriptedModel(
                                api,
                                json("{max_retries: 0, prices: {input: 9, output: 9}, fallbacks: [%s]}", spare.name()))
                        .always(request -> Answer.raw(503, "text/plain", "Away"))) {
            String agent = down.agent(owner, json("{}"));
            JsonNode first = owner.run(agent, "1");
            owner.run(agent, "2");
            owner.run(agent, "3");
            JsonNode fourth = owner.run(agent, "4");

            assertThat(each(first.get("model_steps"), "status")).containsExactly("failed", "succeeded");
            assertThat(each(first.get("model_steps"), "model")).containsExactly(down.name(), spare.name());
            assertThat(first.at("/model_steps/0/error").asText()).contains("503: Away");
            assertThat(first.at("/usage/cost").decimalValue()).isEqualByComparingTo("0.02");
            assertThat(each(fourth.get("model_steps"), "model")).containsExactly(spare.name());
            JsonNode line = eventually()
                    .until(
                            () -> owner.get("/v1/usage").at("/items/0"),
                            found -> found.at("/models/0/model_calls").asInt() == 4
                                    && found.at("/used/model_calls").asInt() == 4);
            assertThat(line.at("/used/cost").decimalValue()).isEqualByComparingTo("0.08");
            assertThat(line.at("/models/0/cost").decimalValue()).isEqualByComparingTo("0.08");
            assertThat(each(line.get("models"), "model")).containsExactly(spare.name());
            assertThat(api.metric("toolbus_model_cost_total", team, agent, spare.name()))
                    .isBetween(0.0799, 0.0801);
        }
    }

    @Test
    void aRunAndItsChildShareMaxCost() {
        try (ScriptedModel asks = new ScriptedModel(api, json("{" + PRICED + "}"))
                        .always(request -> Answer.call("helper", json("{input: 'Go on.'}")));
                ScriptedModel adds = new ScriptedModel(api, json("{" + PRICED + "}"))
                        .always(request -> Answer.call(
                                "calculator",
                                json(
                                        "{expression: %s}",
                                        "1 + " + request.get("messages").size())))) {
            String child = adds.agent(json("{tools: ['calculator']}"));

            JsonNode run =
                    api.run(asks.agent(json("{max_cost: 0.07, tools: [{agent: %s, name: 'helper'}]}", child)), "Go.");

            assertThat(run.get("exit_reason").asText()).isEqualTo("max_cost");
            assertThat(run.at("/tool_calls/0/error").asText()).contains("max_cost");
            assertThat(run.at("/usage/cost").decimalValue()).isEqualByComparingTo("0.08");
        }
    }

    @Test
    void aTeamsRunsAreRefusedOnceTheDaysMoneyIsSpent() {
        api.put("/v1/teams/" + team, json("{limits: {cost_per_day: 0.03}}"));
        try (ScriptedModel model = new ScriptedModel(api, json("{" + PRICED + "}")).always(request -> text("Hello."))) {
            JsonNode request = json("{agent: %s, input: 'Go.'}", model.agent(owner, json("{}")));
            owner.post("/v1/runs", request);
            owner.post("/v1/runs", request);

            // Midnight may fall between these runs, and a new day allows two more.
            Api.Reply refused =
                    eventually().until(() -> owner.send("POST", "/v1/runs", request), reply -> reply.status() == 429);

            assertThat(refused.detail()).contains("0.03", "cost_per_day");
            assertThat(model.requests()).hasSizeLessThan(5);
        }
    }

    @Test
    void aSettingThatCouldNotWorkIsRefused() {
        try (ScriptedModel free = new ScriptedModel(api).then(text("Hello."))) {
            assertThat(api.run(free.agent(json("{}")), "Go.").at("/usage/cost").isNull())
                    .isTrue();
            assertThat(owner.send("PUT", "/v1/agents/thrifty", json("{model: %s, max_cost: 1}", free.name()))
                            .detail())
                    .contains("no prices");
            assertThat(api.send(
                                    "PUT",
                                    "/v1/models/" + free.name(),
                                    json("{base_url: %s, model: 'm', fallbacks: ['misspelt']}", free.url()))
                            .detail())
                    .contains("'misspelt'");
        }
    }
}
