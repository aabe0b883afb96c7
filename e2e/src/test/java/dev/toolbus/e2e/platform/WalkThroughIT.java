package dev.toolbus.e2e.platform;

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
import dev.toolbus.e2e.harness.ToolProcess;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The walk-through of docs/teams.md. */
class WalkThroughIT {
    private static final int CLIENTS = 4;
    private static final int MAX_RUNS_EACH = 5000;

    private final Stack stack = Stack.shared();
    private final String service = Names.unique("stock");
    private final String salesTeam = Names.unique("sales");
    private final Api sales = stack.api().asNew(salesTeam, "owner");
    private final Api warehouse = stack.api().asNew(Names.unique("warehouse"), "worker");
    private final Queue<JsonNode> calls = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean loading = new AtomicBoolean(true);

    @Test
    void aTeamSharesAToolAndReleasesItUnderLoadWithNoFailedCall() {
        assertThat(sales.send("PUT", "/v1/agents/clerk", json("{tools: [%s]}", service))
                        .status())
                .isEqualTo(400);
        try (ToolProcess first = start("first").awaitReady();
                ScriptedModel model = new ScriptedModel(stack.api()).always(WalkThroughIT::countThenAnswer)) {
            String agent = model.agent(sales, json("{tools: [%s]}", service));
            List<CompletableFuture<Void>> clients = Stream.generate(
                            () -> CompletableFuture.runAsync(() -> keepAsking(agent), task -> new Thread(task).start()))
                    .limit(CLIENTS)
                    .toList();
            awaitMoreCalls();

            try (ToolProcess second = start("compatible")) {
                second.awaitReady();
                awaitMoreCalls();
                first.terminate();
                first.awaitExit();
                awaitMoreCalls();
                try (ToolProcess breaking = start("breaking")) {
                    eventually().until(() -> breaking.log().contains("argument 'site' is newly required"));
                    assertThat(breaking.log()).contains(salesTeam + "/" + agent);
                }
                loading.set(false);
                clients.forEach(CompletableFuture::join);
            }
        } finally {
            loading.set(false);
        }

        assertThat(calls).extracting(call -> call.path("status").asText()).containsOnly("succeeded");
        assertThat(calls)
                .extracting(call -> call.at("/output/release").asText())
                .containsOnly("first", "compatible");
        assertThat(each(warehouse.get("/v1/services/" + service + "/releases").path("items"), "number"))
                .containsExactly("2", "1");
    }

    private ToolProcess start(String release) {
        return new ToolProcess(
                stack,
                ToolProcess.python("e2e/workers/python/stock.py"),
                service,
                Map.of("TOOLBUS_TOKEN", warehouse.token(), "TOOLBUS_SHARED_WITH", salesTeam, "STOCK_RELEASE", release));
    }

    private void keepAsking(String agent) {
        for (int i = 0; i < MAX_RUNS_EACH && loading.get(); i++) {
            calls.add(sales.run(agent, "How many lamps?").at("/tool_calls/0"));
        }
    }

    private void awaitMoreCalls() {
        int wanted = calls.size() + 20;
        eventually().until(() -> calls.size() >= wanted);
    }

    /** Uses the new argument from the moment that it is offered, while an old instance may still get the call. */
    private static Answer countThenAnswer(JsonNode request) {
        if (!ScriptedModel.lastResults(request).isEmpty()) {
            return Answer.text("Twelve");
        }
        boolean hasSite = request.at("/tools/0/function/parameters/properties").has("site");
        return Answer.call("count_stock", json(hasSite ? "{product: 'lamp', site: 'north'}" : "{product: 'lamp'}"));
    }
}
