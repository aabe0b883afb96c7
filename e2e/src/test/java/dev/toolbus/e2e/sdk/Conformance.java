package dev.toolbus.e2e.sdk;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What docs/protocol.md asks of every SDK. A subclass names a worker with the tools in e2e/workers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class Conformance {
    private static final String DROPPED = "toolbus_worker_dropped_total";
    private static final int SLOTS = 8;

    private final Stack stack = Stack.shared();
    private final String service = Names.unique("conformance");
    private final String token =
            stack.api().asNew(Names.unique("team"), "worker").token();
    private final Journal journal = Journal.create();
    private ToolProcess worker;
    private Wire wire;

    abstract List<String> command();

    @BeforeAll
    void connect() {
        worker = startWorker();
        wire = new Wire(stack.kafka(), service);
    }

    @BeforeEach
    void replaceAStoppedWorker() {
        worker = worker.isAlive() ? worker : startWorker();
    }

    @AfterAll
    void disconnect() {
        if (wire != null) {
            worker.close();
            wire.close();
        }
    }

    @Test
    void textNumbersContextAndTraceSurviveTheRoundTrip() {
        String text = "Zażółć 🍕 \u0000 \"日本語\" \\n \n";
        BigInteger number = BigInteger.TWO.pow(100).add(BigInteger.ONE).negate();
        ObjectNode call = wire.call("echo", json("{text: %s, number: %s}", text, number))
                .put("user", "zoë")
                .put("deadline", "2099-01-01T00:00:00Z");

        assertThat(wire.ask(call)).isEqualTo(json("""
                {run_id: %s, tool_call_id: 'call_0', reply_token: 'token',
                 output: {text: %s, number: %s, user: 'zoë', team: 'sales', deadline: '2099-01-01T00:00:00Z'}}""", call.path("run_id"), text, number));
        assertThat(wire.resultRecord(call).headers().lastHeader("traceparent").value())
                .asString(UTF_8)
                .isEqualTo(Wire.TRACEPARENT);
        assertThat(worker.metric("gen_ai_client_operation_duration_seconds_count", "\"echo\""))
                .isPositive();
        assertThat(worker.metric("toolbus_worker_queue_wait_seconds_count", "\"echo\""))
                .isPositive();
        assertThat(worker.log()).doesNotContain("Zażółć", token);
    }

    @Test
    void onlyAToolsOwnErrorReachesTheModel() {
        assertThat(error("fail", json("{how: 'told'}")))
                .isEqualTo(json("{message: 'Out of stock.', retryable: false}"));
        assertThat(error("fail", json("{how: 'retryable'}")))
                .isEqualTo(json("{message: 'Out of stock.', retryable: true}"));
        assertThat(error("fail", json("{how: 'crash'}")).toString())
                .contains("internal error", "\"retryable\":false")
                .doesNotContain("internal detail");
        eventually().untilAsserted(() -> assertThat(worker.log()).contains("internal detail", "supplier away"));
    }

    @Test
    void whatANewerReleaseAddedIsARetryableErrorBeforeAnyClaim() {
        ObjectNode newer = wire.call("append_line", json("{label: 'newer', colour: 'red'}"))
                .put("tool_version", 2);

        assertThat(wire.ask(newer).path("error").toString()).contains("colour", "\"retryable\":true");
        assertThat(error("added_later", json("{}")).toString()).contains("added_later", "\"retryable\":true");
        assertThat(journal.runs("newer")).isEmpty();
    }

    @Test
    void aResultOverOneMebibyteBecomesAnError() {
        assertThat(stack.api()
                        .call(service, "fill", json("{length: 1048000}"))
                        .path("status")
                        .asText())
                .isEqualTo("succeeded");
        assertThat(error("fill", json("{length: 1048576}")).toString()).contains("1 MiB", "\"retryable\":false");
    }

    @Test
    void expiredAndUnreadableRecordsArePassedOver() {
        double unreadable = worker.metric(DROPPED, "unreadable");
        ObjectNode expired = wire.call("append_key", json("{label: 'expired'}"))
                .put("deadline", Instant.now().minusSeconds(1).toString());
        ObjectNode endless = expired.deepCopy().put("deadline", Instant.MAX.toString());
        List.of("not JSON", "[]", "null", "{}", "[".repeat(100_000), endless, expired)
                .forEach(wire::send);
        wire.awaitCommitPast(0, wire.send(null));

        assertThat(journal.runs("expired")).isEmpty();
        assertThat(wire.resultCount(expired)).isZero();
        assertThat(worker.metric(DROPPED, "unreadable") - unreadable).isEqualTo(7);
    }

    @Test
    void aSlowToolHoldsUpItsOffsetAndNothingElse() {
        List<ObjectNode> slow =
                IntStream.rangeClosed(0, SLOTS).mapToObj(i -> held("slow")).toList();
        long first = slow.stream().map(wire::send).toList().get(0);
        long fast = first + slow.size();

        assertThat(wire.ask(wire.call("sleep", json("{millis: 1}")))
                        .path("output")
                        .asInt())
                .isEqualTo(1);
        eventually().until(() -> wire.committed(0).equals(new OffsetAndMetadata(first, "done=" + fast + "-" + fast)));
        journal.awaitRuns("slow", SLOTS);
        assertThat(journal.runs("slow")).hasSize(SLOTS);

        journal.release("slow");
        wire.awaitCommitPast(0, fast);
        assertThat(slow).allMatch(call -> wire.resultCount(call) == 1);
    }

    @Test
    void aDuplicateOfARunningCallIsNotRun() {
        ObjectNode call = held("twin");
        wire.send(call);
        long duplicate = wire.send(call);
        wire.ask(wire.call("sleep", json("{millis: 1}")));
        journal.release("twin");
        wire.awaitCommitPast(0, duplicate);

        assertThat(journal.runs("twin")).hasSize(1);
        assertThat(wire.resultCount(call)).isOne();
    }

    @Test
    void aDuplicateOfAFinishedUnsafeCallIsNotRun() {
        JsonNode call = stack.api().call(service, "append_line", json("{label: 'only-once'}"));
        wire.awaitCommitPast(0, wire.send(wire.callContaining("only-once").value()));

        assertThat(call.path("output").asText()).isEqualTo("only-once");
        assertThat(journal.runs("only-once")).hasSize(1);
    }

    @Test
    void afterACrashOnlyUnfinishedRepeatableCallsRunAgain() {
        ObjectNode unfinished = held("interrupted");
        wire.send(unfinished);
        long finished = wire.send(wire.call("append_key", json("{label: 'finished'}")));
        eventually().until(() -> wire.committed(0).metadata().endsWith("-" + finished));
        CompletableFuture<JsonNode> unsafe = CompletableFuture.supplyAsync(
                () -> stack.api().call(service, "append_line", json("{label: 'charged', hold: true}")));
        journal.awaitRuns("charged", 1);
        journal.awaitRuns("interrupted", 1);

        worker.kill();
        journal.release("interrupted");
        journal.release("charged");
        worker = startWorker();

        assertThat(wire.result(unfinished).path("output").asText()).isEqualTo("interrupted");
        eventually().until(() -> worker.metric(DROPPED, "claim_denied") > 0);
        wire.awaitCommitPast(0, finished);
        String sameKey = "interrupted " + unfinished.path("idempotency_key").asText();
        assertThat(journal.runs("interrupted")).containsExactly(sameKey, sameKey);
        assertThat(journal.runs("finished")).hasSize(1);
        assertThat(journal.runs("charged")).hasSize(1);
        assertThat(unsafe.getNow(json("{status: 'unknown'}")).path("status").asText())
                .isEqualTo("unknown");
    }

    @Test
    void aRollingUpdateRepeatsNothingThatHasFinished() {
        int partitions = wire.partitionCount();
        List<Long> last = IntStream.range(0, partitions)
                .peek(partition -> wire.send(partition, held("moving")))
                .mapToObj(partition -> wire.send(partition, wire.call("append_key", json("{label: 'behind'}"))))
                .toList();
        journal.awaitRuns("behind", partitions);

        ToolProcess old = worker;
        worker = startWorker();
        journal.awaitRuns("moving", partitions + 1);
        journal.release("moving");
        old.close();

        IntStream.range(0, partitions).forEach(partition -> wire.awaitCommitPast(partition, last.get(partition)));
        assertThat(journal.runs("behind")).hasSize(partitions);
        assertThat(journal.runs("moving"))
                .as("calls on partitions that stayed ran once")
                .hasSizeLessThan(2 * partitions);
    }

    @Test
    void sigtermLetsRunningCallsFinishAndLeavesTheRestInTheTopic() {
        ObjectNode running = held("draining");
        wire.send(running);
        journal.awaitRuns("draining", 1);

        worker.terminate();
        eventually().until(() -> worker.log().contains("Stopping after"));
        assertThat(worker.isReady()).isFalse();
        long late = wire.send(wire.call("append_key", json("{label: 'late'}")));
        journal.release("draining");
        worker.awaitExit();

        assertThat(wire.resultCount(running)).isOne();
        assertThat(wire.committed(0).offset()).isEqualTo(late);
        assertThat(journal.runs("late")).isEmpty();
        assertThat(stack.api().get("/v1/services/" + service).path("live").isBoolean())
                .isTrue();
        eventually()
                .until(() ->
                        !stack.api().get("/v1/services/" + service).path("live").asBoolean());
    }

    @Test
    void anInstanceThatCannotRegisterIsNotReadyAndNamesTheSetting() {
        String nowhere = "127.0.0.1:" + Loopback.freePorts();
        try (ToolProcess stranger = workerWith("TOOLBUS_TOKEN", "wrong");
                ToolProcess lost = workerWith("TOOLBUS_URL", "http://" + nowhere)) {
            eventually()
                    .untilAsserted(() -> assertThat(stranger.log()).contains("unknown or revoked", "TOOLBUS_TOKEN"));
            eventually().untilAsserted(() -> assertThat(lost.log()).contains(nowhere, "TOOLBUS_URL"));
            assertThat(List.of(stranger, lost)).allMatch(ToolProcess::isAlive).noneMatch(ToolProcess::isReady);
        }
    }

    private ToolProcess workerWith(String variable, String value) {
        return new ToolProcess(
                stack,
                command(),
                service,
                Map.of(variable, value, "CONFORMANCE_JOURNAL", journal.file().toString()));
    }

    private ObjectNode held(String label) {
        return wire.call("append_key", json("{label: %s, hold: true}", label));
    }

    private JsonNode error(String tool, JsonNode arguments) {
        return wire.ask(wire.call(tool, arguments)).path("error");
    }

    /** Nothing listens on the first address, so every worker has to fail over. */
    private ToolProcess startWorker() {
        Map<String, String> environment = Map.of(
                "TOOLBUS_URL",
                "http://127.0.0.1:" + Loopback.freePorts() + "," + stack.api().url(),
                "TOOLBUS_TOKEN",
                token,
                "TOOLBUS_CONCURRENCY",
                Integer.toString(SLOTS),
                "CONFORMANCE_JOURNAL",
                journal.file().toString());
        return new ToolProcess(stack, command(), service, environment).awaitReady();
    }
}
