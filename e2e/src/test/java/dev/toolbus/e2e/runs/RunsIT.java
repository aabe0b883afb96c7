package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.calls;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Answer.toolCall;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.each;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Claims;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RunsIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final Api otherReplica = stack.api(1);
    private final ScriptedModel model = new ScriptedModel(api);

    @AfterEach
    void checkTheScript() {
        model.close();
    }

    @Test
    void anyTextSurvivesStorage() {
        String odd = "nul \0 emoji 😀 quote ' \\u0000 line\n\u2028end";
        try (RawWorker worker =
                new RawWorker(stack).tool("echo", call -> call.get("arguments")).start()) {
            model.then(call("echo", json("{text: %s}", odd))).then(text(odd));
            String agent = model.agent(json("{tools: [%s]}", worker.service()));
            JsonNode ended = api.post("/v1/runs", json("{agent: %s, input: %s, user: %s}", agent, odd, odd));

            JsonNode stored = otherReplica.get("/v1/runs/" + ended.path("id").asText());
            assertThat(stored).isEqualTo(ended);
            assertThat(List.of("/input", "/user", "/output", "/tool_calls/0/output/text"))
                    .allSatisfy(field -> assertThat(stored.at(field).asText()).isEqualTo(odd));
        }
    }

    @Test
    void oneIdempotencyKeyGivesOneRunHoweverRequestsRace() {
        String agent = model.then(text("Once.")).agent(json("{}"));
        otherReplica.awaitAgent(agent);
        String key = Names.unique("key");

        List<String> ids = inParallel(
                8,
                n -> (n % 2 == 0 ? api : otherReplica)
                        .with("Idempotency-Key", key)
                        .run(agent, "Hello.")
                        .path("id")
                        .asText());

        assertThat(ids).containsOnly(ids.get(0));
        assertThat(model.requests()).hasSize(1);
        Api.Reply reused =
                api.with("Idempotency-Key", key).send("POST", "/v1/runs", json("{agent: %s, input: 'Other.'}", agent));
        assertThat(reused.status()).isEqualTo(409);
        assertThat(reused.detail()).contains(key, ids.get(0));
    }

    @Test
    void runsOnABusyConversationTakeTurnsAndACancelledOneIsSkipped() {
        CountDownLatch go = new CountDownLatch(1);
        String agent = model.always(request -> {
                    go.await();
                    return text("Seen " + request.path("messages").size());
                })
                .agent(json("{}"));
        otherReplica.awaitAgent(agent);
        JsonNode first = background(api, agent, "one", null);
        JsonNode second = background(otherReplica, agent, "two", first);
        JsonNode third = background(api, agent, "three", first);
        assertThat(third.path("status").asText()).isEqualTo("queued");
        assertThat(api.send("DELETE", conversation(first), null).status()).isEqualTo(409);

        api.post("/v1/runs/" + second.path("id").asText() + "/cancel", null);
        go.countDown();
        api.awaitRun(third.path("id").asText(), "completed");

        assertThat(each(api.get(conversation(first)).path("messages"), "content"))
                .containsExactly("one", "Seen 1", "three", "Seen 3");

        List<String> answers = inParallel(
                6,
                n -> (n % 2 == 0 ? api : otherReplica)
                        .post(
                                "/v1/runs",
                                json(
                                        "{agent: %s, input: 'more', conversation_id: %s}",
                                        agent, first.get("conversation_id")))
                        .path("output")
                        .asText());
        assertThat(answers).containsExactlyInAnyOrder("Seen 5", "Seen 7", "Seen 9", "Seen 11", "Seen 13", "Seen 15");

        api.delete(conversation(first));
        assertThat(api.send("GET", conversation(first), null).status()).isEqualTo(404);
        assertThat(stack.query(
                        "select 1 from orchestrator.journal where run_id = ?::uuid",
                        first.path("id").asText()))
                .isEmpty();
    }

    @Test
    void cancellingOnAnotherReplicaAbortsTheModelRequest() {
        AtomicBoolean hungUp = new AtomicBoolean();
        model.then((exchange, streamed) -> {
            exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
            exchange.sendResponseHeaders(200, 0);
            eventually().until(() -> {
                try {
                    exchange.getResponseBody()
                            .write(Answer.chunk(json("{content: 'more '}")).getBytes(StandardCharsets.UTF_8));
                    exchange.getResponseBody().flush();
                } catch (IOException closed) {
                    hungUp.set(true);
                }
                return hungUp.get();
            });
        });
        try (Events events = api.events(
                "POST", "/v1/runs", json("{agent: %s, input: 'Go.', stream: true}", model.agent(json("{}"))))) {
            String id = events.next("run.started").data().path("id").asText();
            events.next("text.delta");

            assertThat(otherReplica
                            .post("/v1/runs/" + id + "/cancel", null)
                            .path("status")
                            .asText())
                    .isEqualTo("cancelled");

            assertThat(events.next("run.finished").data().path("status").asText())
                    .isEqualTo("cancelled");
            eventually().untilTrue(hungUp);
        }
    }

    @Test
    void cancellingClosesEveryCallSoTheConversationGoesOn() {
        try (RawWorker worker = new RawWorker(stack).tool(json("{name: 'pay'}")).start()) {
            model.then(calls(toolCall("a", "pay", "{}"), toolCall("b", "pay", "{}")))
                    .then(text("Still here."));
            String agent = model.agent(json("{tools: [%s]}", worker.service()));
            JsonNode run = background(api, agent, "Pay twice.", null);
            List<JsonNode> sent = List.of(worker.nextCall(), worker.nextCall());
            assertThat(Claims.granted(api, sent.get(0), "first")).isTrue();

            JsonNode cancelled = api.post("/v1/runs/" + run.path("id").asText() + "/cancel", null);

            assertThat(each(cancelled.path("tool_calls"), "status")).containsExactlyInAnyOrder("unknown", "cancelled");
            assertThat(Claims.granted(api, sent.get(1), "second")).isFalse();
            api.awaitRun(background(api, agent, "Well?", run).path("id").asText(), "completed");
            assertThat(each(model.requests().get(1).path("messages"), "tool_call_id"))
                    .containsSubsequence("a", "b");
        }
    }

    @Test
    void storageAndTrafficGrowLinearly() {
        long[] twenty = bytesOfARun(20);
        long[] twoHundred = bytesOfARun(200);

        System.out.printf(
                "Bytes stored and sent: %d and %d for 20 steps, %d and %d for 200%n",
                twenty[0], twenty[1], twoHundred[0], twoHundred[1]);
        assertThat(twoHundred[0]).isBetween(5 * twenty[0], 11 * twenty[0]);
        assertThat(twoHundred[1]).isBetween(5 * twenty[1], 11 * twenty[1]);
    }

    private long[] bytesOfARun(int steps) {
        try (RawWorker worker =
                new RawWorker(stack).tool("next", call -> "x".repeat(200)).start()) {
            model.always(request ->
                    call("next", json("{after: %s}", request.path("messages").size())));
            JsonNode run = api.run(model.agent(json("{tools: [%s], max_steps: %s}", worker.service(), steps)), "Go.");
            assertThat(run.path("exit_reason").asText()).isEqualTo("max_steps");
            assertThat(worker.calls()).hasSize(steps);
            String stored = stack.query(
                            "select sum(octet_length(entries)) from orchestrator.journal where run_id = ?::uuid",
                            run.path("id").asText())
                    .get(0)
                    .get(0);
            return new long[] {
                Long.parseLong(stored),
                worker.calls().stream()
                        .mapToLong(call -> call.toString().length())
                        .sum()
            };
        }
    }

    private static JsonNode background(Api replica, String agent, String input, JsonNode after) {
        Api.Reply reply = replica.send(
                "POST",
                "/v1/runs",
                json(
                        "{agent: %s, input: %s, background: true, conversation_id: %s}",
                        agent, input, after == null ? null : after.get("conversation_id")));
        assertThat(reply.status()).as(reply.text()).isEqualTo(202);
        return reply.json();
    }

    private static String conversation(JsonNode run) {
        return "/v1/conversations/" + run.path("conversation_id").asText();
    }

    private static List<String> inParallel(int count, IntFunction<String> request) {
        var threads = Executors.newFixedThreadPool(count);
        try {
            return IntStream.range(0, count)
                    .mapToObj(n -> CompletableFuture.supplyAsync(() -> request.apply(n), threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            threads.shutdown();
        }
    }
}
