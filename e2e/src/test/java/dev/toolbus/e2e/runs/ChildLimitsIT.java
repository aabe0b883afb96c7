package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static dev.toolbus.e2e.harness.ScriptedModel.lastResults;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ChildLimitsIT {
    private static final int FAN_OUT = 6;

    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final ScriptedModel model = new ScriptedModel(api);

    @AfterEach
    void checkTheScript() {
        model.close();
    }

    private final String team = Names.unique("tree");
    private final Api owner = api.asNew(team, "owner");

    @Test
    void childrenWaitForRoomAndAllOfThemRun() {
        api.put("/v1/teams/" + team, json("{limits: {active_runs: 1}}"));
        AtomicInteger mostOpen = new AtomicInteger();
        model.always(request -> {
            String open = stack.query(
                            "select count(*) from orchestrator.runs where team = ? and ended_at is null", team)
                    .get(0)
                    .get(0);
            mostOpen.accumulateAndGet(Integer.parseInt(open), Math::max);
            return fanOut(request);
        });

        JsonNode run = owner.run(tree(null), "Go.");

        assertThat(each(run.path("tool_calls"), "status")).hasSize(FAN_OUT).containsOnly("succeeded");
        assertThat(run.at("/usage/model_calls").asInt()).isEqualTo(2 + FAN_OUT * (2 + FAN_OUT));
        assertThat(mostOpen).as("one chain, from the top to a leaf").hasValue(3);
    }

    @Test
    void withRoomChildrenRunSideBySide() {
        CountDownLatch allLeaves = new CountDownLatch(FAN_OUT * FAN_OUT);
        model.always(request -> {
            if (!request.has("tools")) {
                allLeaves.countDown();
                allLeaves.await();
            }
            return fanOut(request);
        });

        assertThat(owner.run(tree(null), "Go.").path("exit_reason").asText()).isEqualTo("text");
    }

    @Test
    void aTreeSharesOneBudget() {
        model.always(ChildLimitsIT::fanOut);

        JsonNode run = owner.run(tree(100), "Go.");

        assertThat(run.path("exit_reason").asText()).isEqualTo("max_total_tokens");
        assertThat(run.at("/usage/input_tokens").asInt()
                        + run.at("/usage/output_tokens").asInt())
                .isBetween(100, 250);
    }

    private static Answer fanOut(JsonNode request) {
        return request.has("tools") && lastResults(request).isEmpty()
                ? calls(IntStream.range(0, FAN_OUT)
                        .mapToObj(n -> toolCall("call_" + n, "sub", json("{input: 'Part.'}")))
                        .toArray(JsonNode[]::new))
                : text("Done.");
    }

    private String tree(Integer maxTotalTokens) {
        String leaf = model.agent(owner, json("{}"));
        String middle = model.agent(owner, json("{tools: [{agent: %s, name: 'sub'}]}", leaf));
        return model.agent(
                owner, json("{tools: [{agent: %s, name: 'sub'}], max_total_tokens: %s}", middle, maxTotalTokens));
    }
}
