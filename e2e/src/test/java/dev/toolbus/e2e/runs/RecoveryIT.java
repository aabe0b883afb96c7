package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static dev.toolbus.e2e.harness.ScriptedModel.lastResults;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Processes;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One fault at a time, at the worst moment for it. A run's first step is taken by the replica that accepted it. */
@Isolated
@Tag("long")
class RecoveryIT {
    private static final String FIRST = "agent-service-0";
    private static final String ROUTING = "/q/health/group/routing";
    private static final int MAX_ACTIVE = 5;
    private static final Map<String, String> SETTINGS = Map.of(
            "TOOLBUS_RUNS_MAX_ACTIVE", "" + MAX_ACTIVE, "TOOLBUS_RUNS_RETENTION", "1h", "WEB_ALLOW_PRIVATE", "true");

    private static Stack stack;
    private ScriptedModel model;
    private final CountDownLatch release = new CountDownLatch(1);

    @BeforeAll
    static void start() {
        stack = Stack.start(SETTINGS, "--replicas", "2", "--tools", "orders,web");
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @BeforeEach
    void awaitHealth() {
        stack.awaitReady(FIRST);
        stack.awaitReady("agent-service-1");
        model = new ScriptedModel(stack.api());
    }

    @AfterEach
    void checkTheScript() {
        release.countDown();
        model.close();
    }

    @Test
    void theCoordinatorExampleSurvivesAKilledReplica() throws IOException {
        try (Loopback site =
                new Loopback(page -> Loopback.reply(page, 200, "text/html", "<p>Bees dance to give directions."))) {
            ExampleFile.apply(stack, "agents/coordinator/agent.yaml", model.name());
            model.then(call("research", json("{input: 'Why do bees dance?'}")))
                    .thenFrom(request -> held("Lost with its replica."))
                    .then(call("read_page", json("{url: %s}", site.url())))
                    .thenFrom(request ->
                            text(lastResults(request).get(0).contains("Bees dance") ? "To navigate." : "No page."))
                    .thenFrom(request -> text("Report: " + lastResults(request)));
            String id = background("coordinator");
            model.awaitRequests(2);
            Api survivor = stack.api(1);
            String child = survivor.get("/v1/runs/" + id)
                    .at("/tool_calls/0/child_run_id")
                    .asText();

            try (Events events = survivor.events("GET", "/v1/runs/" + child + "/events", null)) {
                events.next("message");
                long killedAt = System.nanoTime();
                stack.kill(FIRST);
                events.next("step.restarted");
                long resumed = System.nanoTime();
                events.next("run.finished");
                System.out.printf(
                        "After kill -9, the run resumed in %d ms and ended in %d ms%n",
                        (resumed - killedAt) / 1_000_000, (System.nanoTime() - killedAt) / 1_000_000);
            }

            assertThat(survivor.awaitRun(id, "completed").path("output").asText())
                    .isEqualTo("Report: [To navigate.]");
            assertThat(model.requests().get(4).toString()).doesNotContain("Bees dance");
        }
    }

    @Test
    void aStoppingReplicaFinishesItsStepAndNothingIsRepeated() {
        try (RawWorker worker = new RawWorker(stack)
                .tool(json("{name: 'look', effect: 'read_only', timeout_ms: 300000}"))
                .start()) {
            model.thenFrom(request -> {
                        release.await();
                        return call("look", "{}");
                    })
                    .then(text("Done."));
            String id = background(model.agent(json("{tools: [%s]}", worker.service())));
            model.awaitRequests(1);
            long pid = stack.pid(FIRST);

            Processes.signal("TERM", pid);
            Api stopping = stack.api();
            eventually()
                    .until(() ->
                            stopping.send("GET", "/q/health/ready", null).text().contains("stopping"));
            Api.Reply routing = stopping.send("GET", ROUTING, null);
            assertThat(routing.status()).isEqualTo(503);
            assertThat(routing.header("Connection")).isEqualTo("close");
            release.countDown();
            JsonNode call = worker.nextCall();
            eventually().until(() -> stack.pid(FIRST) != pid);
            worker.answer(call, 1);

            stack.api(1).awaitRun(id, "completed");
            assertThat(worker.calls()).hasSize(1);
            assertThat(model.requests()).hasSize(2);
            assertThat(journal(id).toString()).doesNotContain("recovered");
        }
    }

    @Test
    void aReplicaPausedPastItsLeaseWritesNothingWhenItWakes() {
        model.thenFrom(request -> held("Stale.")).then(text("Fresh.")).then(text("Awake."));
        String agent = model.agent(json("{}"));
        String id = background(agent);
        model.awaitRequests(1);

        stack.pause(FIRST);
        List<List<String>> journal;
        try {
            release.countDown();
            stack.api(1).awaitRun(id, "completed");
            journal = journal(id);
        } finally {
            stack.resume(FIRST);
        }
        stack.awaitReady(FIRST);

        assertThat(stack.api().run(agent, "And now?").path("output").asText()).isEqualTo("Awake.");
        assertThat(stack.api().get("/v1/runs/" + id).path("output").asText()).isEqualTo("Fresh.");
        assertThat(journal(id)).isEqualTo(journal);
    }

    @ParameterizedTest
    @CsvSource({"kafka, Kafka", "postgres, PostgreSQL"})
    void anOutageIsNamedAndWaitedOut(String process, String name) {
        try (RawWorker worker = new RawWorker(stack)
                .tool(json("{name: 'look', effect: 'read_only', timeout_ms: 300000}"), call -> "seen")
                .start()) {
            model.always(request -> {
                release.await();
                return lastResults(request).isEmpty()
                        ? call("look", "{}")
                        : text(lastResults(request).get(0));
            });
            String agent = model.agent(json("{tools: [%s]}", worker.service()));
            String id = background(agent);
            model.awaitRequests(1);
            Api api = stack.api();
            long pid = stack.pid(FIRST);
            api.get(ROUTING);

            stack.pause(process);
            try {
                release.countDown();
                eventually()
                        .until(() ->
                                api.send("GET", "/q/health/ready", null).text().contains(name + " cannot be reached"));
                Api.Reply refused = api.send("POST", "/v1/runs", json("{agent: %s, input: 'Now?'}", agent));
                assertThat(refused.status()).isEqualTo(503);
                assertThat(refused.detail()).contains(name);
                assertThat(api.get(ROUTING).at("/checks/0/status").asText()).isEqualTo("UP");
            } finally {
                stack.resume(process);
            }
            stack.awaitReady(FIRST);

            assertThat(api.awaitRun(id, "completed").path("output").asText()).isEqualTo("seen");
            assertThat(stack.pid(FIRST)).isEqualTo(pid);
        }
    }

    @Test
    void pastTheActiveRunsANewOneIsRefusedUntilOneEnds() {
        String agent = model.always(request -> held("Done.")).agent(json("{}"));
        stack.api(1).awaitAgent(agent);
        List<String> ids =
                Stream.generate(() -> background(agent)).limit(MAX_ACTIVE).toList();

        Api.Reply refused = stack.api(1).send("POST", "/v1/runs", json("{agent: %s, input: 'One more.'}", agent));

        assertThat(refused.status()).isEqualTo(429);
        assertThat(refused.header("Retry-After")).isNotNull();
        release.countDown();
        ids.forEach(id -> stack.api().awaitRun(id, "completed"));
        assertThat(stack.api(1).run(agent, "Now?").path("status").asText()).isEqualTo("completed");
    }

    @Test
    void theWaiterExampleWaitsAcrossARestartOfTheWholeStackWhileOldConversationsExpire() throws IOException {
        ExampleFile.apply(stack, "agents/waiter/agent.yaml", model.name());
        model.then(text("Long ago."))
                .then(text("Just now."))
                .then(calls(
                        toolCall("a", "place_order", json("{products: ['Margherita'], user: 'Anna Kowalska'}")),
                        toolCall("b", "place_order", json("{products: ['Pepperoni']}"))))
                .then(call("get_orders", json("{user: 'Anna Kowalska'}")))
                .then(text("One pizza."));
        String old = backdated(stack.api().run("waiter", "Hello.").path("id").asText());
        String recent = stack.api().run("waiter", "Hello.").path("id").asText();
        JsonNode waiting =
                stack.api().post("/v1/runs", json("{agent: 'waiter', user: 'Jan Nowak', input: 'Two orders.'}"));
        String id = waiting.path("id").asText();
        assertThat(each(waiting.path("tool_calls"), "status")).containsOnly("awaiting_approval");
        assertThat(model.requests().get(2).path("tools").findValues("user")).isEmpty();

        stack.close();
        stack = Stack.start(
                SETTINGS,
                "--replicas",
                "2",
                "--tools",
                "orders,web",
                "--data",
                stack.data().toString());
        Api api = stack.api(1);
        api.post("/v1/runs/" + id + "/approvals/a", json("{decision: 'approve'}"));
        api.post("/v1/runs/" + id + "/approvals/b", json("{decision: 'deny', reason: 'One is enough.'}"));

        JsonNode run = api.awaitRun(id, "completed");
        assertThat(each(run.path("tool_calls"), "status")).containsExactly("succeeded", "denied", "succeeded");
        assertThat(run.at("/tool_calls/2/arguments/user").asText()).isEqualTo("Jan Nowak");
        assertThat(stack.query("select customer from orders.orders")).containsExactly(List.of("Jan Nowak"));
        eventually().until(() -> journal(old).isEmpty());
        assertThat(api.get("/v1/runs/" + recent).path("output").asText()).isEqualTo("Just now.");
    }

    /** A run's id begins with its time, so that is moved too. */
    private static String backdated(String id) {
        String old = "00" + id.substring(2);
        stack.query(
                "update orchestrator.runs set id = ?::uuid, ended_at = now() - interval '2h' where id = ?::uuid returning id",
                old,
                id);
        assertThat(stack.query(
                        "update orchestrator.journal set run_id = ?::uuid where run_id = ?::uuid returning at",
                        old,
                        id))
                .isNotEmpty();
        return old;
    }

    private Answer held(String reply) throws InterruptedException {
        release.await();
        return text(reply);
    }

    private static String background(String agent) {
        return stack.api()
                .post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", agent))
                .path("id")
                .asText();
    }

    private static List<List<String>> journal(String runId) {
        return stack.query("select entries from orchestrator.journal where run_id = ?::uuid order by version", runId);
    }
}
