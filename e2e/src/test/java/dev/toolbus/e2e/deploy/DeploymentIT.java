package dev.toolbus.e2e.deploy;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.deploy.OtlpReceiver.Span;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Eventually;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.ScriptedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The platform as the manifests configure it, and what its operator sees of it. */
@Isolated
@Tag("long")
class DeploymentIT {
    private static final Trial TRIAL = new Trial();
    private static final String PRIVATE = "my-private-words";
    private static final String TRACE = UUID.randomUUID().toString().replace("-", "");
    private static final String CLIENT_SPAN = "00f067aa0ba902b7";
    private static final JsonNode SUM = json("{expression: '6 * 7'}");

    private static String tracedAgent;
    private static String tracedRun;

    /** One run is started on the first replica and has a call approved and another denied on the second. */
    @BeforeAll
    static void start() throws Exception {
        TRIAL.start();
        Api first = TRIAL.api(0);
        eventually()
                .until(() -> first.get("/v1/agents/assistant").path("problems").isEmpty());
        try (ScriptedModel model = new ScriptedModel(first)
                .then(Answer.calls(Answer.toolCall("approved", "calculator", SUM)))
                .then(Answer.calls(
                        Answer.toolCall("denied", "calculator", json("{expression: %s}", PRIVATE)),
                        Answer.toolCall("invented", PRIVATE, SUM)))
                .then(Answer.text(PRIVATE))) {
            tracedAgent = model.agent(json("{tools: [{tool: 'calculator/calculator', approval: true}]}"));
            eventually().until(() -> knows(TRIAL.api(1), "/v1/agents/" + tracedAgent));
            tracedRun = first.with("traceparent", "00-" + TRACE + "-" + CLIENT_SPAN + "-01")
                    .run(tracedAgent, PRIVATE)
                    .path("id")
                    .asText();
            TRIAL.api(1).post("/v1/runs/" + tracedRun + "/approvals/approved", json("{decision: 'approve'}"));
            eventually()
                    .until(() -> first.get("/v1/runs/" + tracedRun)
                                    .path("tool_calls")
                                    .size()
                            == 3);
            TRIAL.api(1).post("/v1/runs/" + tracedRun + "/approvals/denied", json("{decision: 'deny'}"));
            first.awaitRun(tracedRun, "completed");
        }
    }

    @AfterAll
    static void stop() {
        TRIAL.close();
    }

    @Test
    void toolsReachTheirDatabaseAndTheirFiles() {
        Api api = TRIAL.api(0);

        assertThat(api.call("orders", "get_menu", json("{}")).toString()).contains("Margherita");
        assertThat(api.call("files", "list_files", json("{}")).toString()).contains("welcome.txt");
    }

    @Test
    void aToolReadsOnlyItsOwnTopicAndWritesOnlyResults() {
        Map<String, Object> tool = TRIAL.broker().client("tool-calculator");
        try (var consumer = new KafkaConsumer<>(tool, new StringDeserializer(), new StringDeserializer());
                var producer = new KafkaProducer<>(tool, new StringSerializer(), new StringSerializer());
                Admin admin = Admin.create(tool)) {
            for (String topic : List.of("toolbus.calls.orders", "toolbus.results")) {
                consumer.assign(List.of(new TopicPartition(topic, 0)));
                assertThatThrownBy(() -> consumer.poll(Eventually.PATIENCE))
                        .isInstanceOf(TopicAuthorizationException.class);
            }
            for (String topic : List.of("toolbus.calls.orders", "toolbus.calls.calculator", "toolbus.dead-letters")) {
                assertThatThrownBy(() ->
                                producer.send(new ProducerRecord<>(topic, "{}")).get())
                        .hasCauseInstanceOf(TopicAuthorizationException.class);
            }
            assertThatThrownBy(() -> admin.listConsumerGroupOffsets("toolbus.calls.orders")
                            .all()
                            .get())
                    .hasCauseInstanceOf(GroupAuthorizationException.class);
        }
    }

    @Test
    void aRunIsOneTraceAcrossReplicasTheModelKafkaAndTheTool() {
        eventually()
                .untilAsserted(() -> assertThat(edges(TRACE))
                        .containsExactlyInAnyOrder(
                                CLIENT_SPAN + " > invoke_agent",
                                "invoke_agent > chat",
                                "invoke_agent > chat",
                                "invoke_agent > chat",
                                "invoke_agent > call",
                                "invoke_agent > call",
                                "invoke_agent > call",
                                "call > execute_tool"));

        List<Span> spans = TRIAL.receiver().trace(TRACE);
        assertThat(spans).extracting(Span::sender).contains("agent-service-0", "agent-service-1", "tool-calculator-0");
        assertThat(spans).extracting(Span::name).contains("invoke_agent " + tracedAgent, "call calculator/calculator");
        assertThat(spans).allMatch(span -> span.text().contains(tracedRun));
        assertThat(TRIAL.receiver().mentioning(PRIVATE)).isEmpty();
    }

    @Test
    void aRunWithoutATraceBeginsOneThatItsChildJoins() {
        Api api = TRIAL.api(0);
        try (ScriptedModel model = new ScriptedModel(api)
                .then(Answer.call("helper", json("{input: 'add'}")))
                .then(Answer.text("42"))
                .then(Answer.text("42"))) {
            String child = model.agent(json("{}"));
            String parent = model.agent(json("{tools: [{agent: %s, name: 'helper', description: 'Helps.'}]}", child));
            String run = api.run(parent, "go").path("id").asText();

            eventually().until(() -> !TRIAL.receiver().mentioning(run).isEmpty());
            String trace = TRIAL.receiver().mentioning(run).get(0).trace();
            eventually()
                    .untilAsserted(() -> assertThat(edges(trace))
                            .containsExactlyInAnyOrder(
                                    " > invoke_agent",
                                    "invoke_agent > call",
                                    "call > invoke_agent",
                                    "invoke_agent > chat",
                                    "invoke_agent > chat",
                                    "invoke_agent > chat"));
        }
    }

    @Test
    void logsAreJsonWithIdsAndNoPrompt() {
        List<String> lines =
                TRIAL.pods().values().stream().flatMap(pod -> pod.log().lines()).toList();

        assertThat(lines).noneMatch(line -> line.contains(PRIVATE));
        assertThat(lines.stream().filter(line -> line.contains(tracedRun)).map(Json::parse))
                .anySatisfy(line -> {
                    assertThat(line.at("/mdc/run_id").asText()).isEqualTo(tracedRun);
                    assertThat(line.at("/mdc/tool_call_id").asText()).isEqualTo("invented");
                });
    }

    @Test
    void metricsCountWhatHappened() throws Exception {
        Map<String, Object> tool = TRIAL.broker().client("tool-calculator");
        try (var producer = new KafkaProducer<>(tool, new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>("toolbus.results", "not JSON")).get();
        }
        String model =
                TRIAL.api(0).get("/v1/agents/" + tracedAgent).path("model").asText();

        eventually().until(() -> metric("toolbus_dead_letters_total") == 1);
        assertThat(metric("gen_ai_client_operation_duration_seconds_count", model))
                .isEqualTo(3);
        assertThat(metric("gen_ai_client_token_usage_sum", model, "\"input\"")).isEqualTo(30);
        assertThat(metric("gen_ai_client_token_usage_sum", model, "\"output\"")).isEqualTo(15);
        assertThat(metric("toolbus_calls_seconds_count", "calculator", "succeeded"))
                .isEqualTo(1);
        assertThat(metric("toolbus_call_outcomes_total", "denied")).isEqualTo(1);
        assertThat(metric("toolbus_replica_ready")).isEqualTo(2);
        assertThat(scrape()).doesNotContain(PRIVATE, tracedRun);
    }

    @Test
    void everyReplicaReportsACallThatNobodyAnswers() {
        Api api = TRIAL.api(0);
        api.put("/v1/services/absent", json("{tools: [{name: 'wait', timeout_ms: 600000}]}"));
        try (ScriptedModel model = new ScriptedModel(api).then(Answer.call("wait", json("{}")))) {
            String agent = model.agent(json("{tools: ['absent']}"));
            api.post("/v1/runs", json("{agent: %s, input: 'go', background: true}", agent));

            eventually()
                    .until(() -> metric("toolbus_calls_pending") == 2 && metric("toolbus_runs_open", "running") == 2);
        }
    }

    @Test
    void theDashboardAndTheAlertsNameOnlyMetricsAndLabelsThatExist() throws IOException {
        Path folder = Overlay.DEPLOY.resolve("kubernetes/components/monitoring");
        Stream<String> panels =
                Json.parse(Files.readString(folder.resolve("dashboard.json"))).findValuesAsText("expr").stream();
        Set<String> used = names(Stream.concat(panels, Stream.of(Files.readString(folder.resolve("alerts.yaml")))));

        assertThat(used).contains("toolbus_runs_seconds_bucket", "gen_ai_token_type", "toolbus_replica_ready");
        assertThat(names(scrape().lines().filter(line -> !line.startsWith("#"))))
                .containsAll(used);
    }

    private static Set<String> names(Stream<String> texts) {
        Pattern name = Pattern.compile("\\b(toolbus|gen_ai|jvm|error|exit)_\\w+");
        return texts.flatMap(text -> name.matcher(text).results())
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }

    /** Each span's operation after its parent's, or after the parent's id if that is not in the trace. */
    private static List<String> edges(String trace) {
        List<Span> spans = TRIAL.receiver().trace(trace);
        Map<String, String> operations = spans.stream()
                .collect(Collectors.toMap(Span::id, span -> span.name().replaceFirst(" .*", "")));
        return spans.stream()
                .map(span -> operations.getOrDefault(span.parent(), span.parent()) + " > " + operations.get(span.id()))
                .toList();
    }

    private static boolean knows(Api replica, String path) {
        return replica.send("GET", path, null).status() == 200;
    }

    /** Summed over all pods. */
    private static double metric(String name, String... labels) {
        return scrape().lines()
                .filter(line -> line.startsWith(name) && Stream.of(labels).allMatch(line::contains))
                .mapToDouble(line -> Double.parseDouble(line.split(" # ", -1)[0].replaceFirst(".* ", "")))
                .sum();
    }

    private static String scrape() {
        return TRIAL.pods().values().stream().map(Pod::scrape).collect(Collectors.joining("\n"));
    }
}
