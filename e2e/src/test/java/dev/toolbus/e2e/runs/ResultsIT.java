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
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Claims;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.Topic;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ResultsIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api();
    private final ScriptedModel model = new ScriptedModel(api);
    private final RawWorker worker = new RawWorker(stack)
            .tool(json("{name: 'look', effect: 'read_only'}"))
            .tool(json("{name: 'hasty', effect: 'read_only', timeout_ms: 100}"))
            .tool(json("{name: 'pay'}"))
            .start();
    private final String agent = model.agent(json("{tools: [%s]}", worker.service()));

    @AfterEach
    void close() {
        worker.close();
        model.close();
    }

    @Test
    void strayResultsChangeNothingAndAreCounted() {
        model.then(call("hasty", "{}")).then(call("look", "{}")).then(text("Done."));
        List<String> outcomes = List.of("late", "wrong_token", "unknown", "unreadable", "duplicate");
        Map<String, Double> before = outcomes.stream().collect(Collectors.toMap(outcome -> outcome, this::counted));
        String id = start();
        JsonNode one = worker.nextCall();
        JsonNode other = worker.nextCall();
        JsonNode expired = one.path("tool").asText().equals("hasty") ? one : other;
        JsonNode open = expired.equals(one) ? other : one;
        String garbage = Names.unique("{not json");

        worker.answer(expired, "late");
        worker.reply(open, json("{output: 'forged', reply_token: %s}", expired.get("reply_token")));
        worker.reply(open, json("{output: 'stray', run_id: %s}", UUID.randomUUID()));
        worker.publish(open.path("reply_topic").asText(), id, garbage);
        worker.answer(open, "first");
        worker.answer(open, "second");

        JsonNode run = api.awaitRun(id, "completed");
        assertThat(each(run.path("tool_calls"), "status")).containsExactly("timed_out", "succeeded");
        assertThat(run.at("/tool_calls/0/error").asText()).contains("No instance of the service");
        assertThat(run.at("/tool_calls/1/output").asText()).isEqualTo("first");
        eventually()
                .untilAsserted(() -> assertThat(outcomes).allMatch(outcome -> counted(outcome) > before.get(outcome)));
        assertThat(Topic.records(stack, "toolbus.dead-letters"))
                .anyMatch(letter -> letter.value().equals(garbage));
    }

    @Test
    void anOversizedResultIsAnErrorAndALongOneIsCutForTheModel() {
        model.then(calls(toolCall("huge", "look", "{}"), toolCall("long", "look", "{}")))
                .then(text("Done."));
        String id = start();
        for (JsonNode call : List.of(worker.nextCall(), worker.nextCall())) {
            worker.answer(call, "x".repeat(call.path("tool_call_id").asText().equals("huge") ? 1_100_000 : 900_000));
        }

        JsonNode run = api.awaitRun(id, "completed");

        assertThat(run.at("/tool_calls/0/error").asText()).contains("too large", "1 MiB");
        assertThat(run.at("/tool_calls/1/output").asText().length()).isEqualTo(900_000);
        String shown = lastResults(model.requests().get(1)).get(1);
        assertThat(shown.substring(32_000)).startsWith("\n[Truncated").contains("900000");
    }

    @Test
    void aCallOfAMillionBytesArrivesAndOneOverAMebibyteFailsAtOnce() {
        model.then(calls(
                        toolCall("huge", "look", json("{text: %s}", "x".repeat(1 << 20))),
                        toolCall("long", "look", json("{text: %s}", "x".repeat(1_000_000)))))
                .then(text("Done."));
        String id = start();
        worker.answer(worker.nextCall(), "seen");

        JsonNode run = api.awaitRun(id, "completed");

        assertThat(each(run.path("tool_calls"), "status")).containsExactly("failed", "succeeded");
        assertThat(run.at("/tool_calls/0/error").asText()).contains("1 MiB", "smaller arguments");
    }

    @Test
    void topicsTakeTwoMebibytesAndALargeDeadLetterIsKeptInPart() {
        String garbage = Names.unique("{not json");

        assertThatThrownBy(() -> worker.publish("toolbus.results", garbage, "x".repeat(2 << 20)))
                .hasRootCauseInstanceOf(RecordTooLargeException.class);
        worker.publish("toolbus.results", garbage, "x".repeat(2_000_000));

        eventually()
                .until(() -> Topic.records(stack, "toolbus.dead-letters").stream()
                        .anyMatch(letter ->
                                garbage.equals(letter.key()) && letter.value().length() == 1_000_000));
    }

    @Test
    void aRetryableErrorIsSentAgainUnchangedUntilTheCallIsClaimed() {
        model.then(call("pay", "{}")).then(text("Done."));
        String id = start();
        JsonNode first = worker.nextCall();
        worker.fail(first, "Starting up.", true);
        JsonNode second = worker.nextCall();
        assertThat(second).isEqualTo(first);

        assertThat(Claims.granted(
                        api,
                        json("{run_id: %s, tool_call_id: %s, reply_token: 'guess'}", id, first.get("tool_call_id")),
                        "x"))
                .isFalse();
        assertThat(Claims.granted(api, second, "mine")).isTrue();
        assertThat(Claims.granted(stack.api(1), second, "rival")).isFalse();
        assertThat(Claims.granted(stack.api(1), second, "mine")).isTrue();
        worker.fail(second, "The bank hung up.", true);

        assertThat(api.awaitRun(id, "completed").at("/tool_calls/0/status").asText())
                .isEqualTo("failed");
        assertThat(worker.calls()).hasSize(2);
    }

    @Test
    void aCallThatTimedOutIsRepeatedWithItsKeyAndAnsweredByItsLateResult() {
        try (RawWorker slow = new RawWorker(stack)
                .tool(json("{name: 'order', effect: 'idempotent', timeout_ms: 8000}"))
                .start()) {
            model.then(call("order", "{}")).then(call("order", "{}")).then(text("Ordered."));
            String ordering = model.agent(json("{tools: [%s]}", slow.service()));
            JsonNode run = api.post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", ordering));
            JsonNode first = slow.nextCall();
            JsonNode repeat = slow.nextCall();

            slow.answer(first, "order 1");

            assertThat(repeat.get("tool_call_id")).isNotEqualTo(first.get("tool_call_id"));
            assertThat(repeat.get("idempotency_key")).isEqualTo(first.get("idempotency_key"));
            JsonNode ended = api.awaitRun(run.path("id").asText(), "completed");
            assertThat(each(ended.path("tool_calls"), "status")).containsExactly("timed_out", "succeeded");
        }
    }

    @Test
    void theDeadlineOfARunThatIsOnlyRowsStillFires() {
        try (RawWorker silent = new RawWorker(stack)
                .tool(json("{name: 'pay', timeout_ms: 8000}"))
                .start()) {
            model.then(call("pay", "{}")).then(text("I cannot tell."));
            String paying = model.agent(json("{tools: [%s]}", silent.service()));
            JsonNode run = api.post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", paying));
            boolean claimed = Claims.granted(api, silent.nextCall(), "then dies");

            JsonNode ended = api.awaitRun(run.path("id").asText(), "completed");

            assertThat(ended.at("/tool_calls/0/status").asText()).isEqualTo(claimed ? "unknown" : "timed_out");
            assertThat(silent.calls()).hasSize(1);
        }
    }

    @Test
    void callsWithOneIdAreSpreadByTheirRuns() {
        int runs = 20;
        for (int run = 0; run < runs; run++) {
            model.then(calls(toolCall("call_0", "look", "{}"), toolCall("call_1", "look", "{}")));
            String id = start();
            worker.nextCall();
            worker.nextCall();
            api.post("/v1/runs/" + id + "/cancel", json("{}"));
        }

        Map<Integer, List<String>> keysByPartition = Topic.records(stack, "toolbus.calls." + worker.service()).stream()
                .collect(Collectors.groupingBy(
                        ConsumerRecord::partition, Collectors.mapping(ConsumerRecord::key, Collectors.toList())));

        assertThat(keysByPartition).hasSizeGreaterThan(1);
        assertThat(keysByPartition.values()).allSatisfy(keys -> assertThat(keys).contains("call_0", "call_1"));
    }

    @Test
    void aRunsResultsComeToTheReplicaThatAcceptedIt() {
        int runs = 20;
        for (int run = 0; run < runs; run++) {
            model.then(call("look", "{}")).then(text("Done."));
            String id = start();
            worker.answer(worker.nextCall(), 1);
            api.awaitRun(id, "completed");
        }

        assertThat(callsEndedOn(api)).isEqualTo(runs);
    }

    /** Another producer may pick partitions in another way, as these keys do. */
    @Test
    void aWaitingClientGetsItsAnswerWhereverTheResultsArrive() {
        int steps = 12;
        IntStream.range(0, steps).forEach(step -> model.then(call("look", json("{n: %s}", step))));
        model.then(text("Done."));
        String patient = model.agent(json("{tools: [%s], max_steps: 20}", worker.service()));

        try (Events events = api.events("POST", "/v1/runs", json("{agent: %s, input: 'Go.', stream: true}", patient))) {
            for (int step = 0; step < steps; step++) {
                worker.replyWithKey("key " + step, worker.nextCall(), json("{output: %s}", step));
            }
            assertThat(events.next("run.finished").data().path("output").asText())
                    .isEqualTo("Done.");
        }

        eventually().until(() -> callsEndedOn(api) + callsEndedOn(stack.api(1)) == steps);
        assertThat(callsEndedOn(api)).isStrictlyBetween(0.0, (double) steps);
    }

    private double callsEndedOn(Api replica) {
        return replica.metric("toolbus_calls_seconds_count", '"' + worker.service() + '"');
    }

    private String start() {
        return api.post("/v1/runs", json("{agent: %s, input: 'Go.', background: true}", agent))
                .path("id")
                .asText();
    }

    private double counted(String outcome) {
        return Stream.of(api, stack.api(1))
                .mapToDouble(replica -> replica.metric("toolbus_results_total", '"' + outcome + '"'))
                .sum();
    }
}
