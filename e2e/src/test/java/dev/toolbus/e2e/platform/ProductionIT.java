package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.JsonWebSignature;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two replicas that start together on an empty database, set up by their environment alone. */
@Isolated
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("long")
class ProductionIT {
    private static final String WORKER_TOKEN = "a-worker-token-for-this-test";

    private RsaJsonWebKey key;
    private Loopback issuer;
    private Stack stack;
    private TlsDatabase tls;

    @BeforeAll
    void start() throws Exception {
        key = RsaJwkGenerator.generateJwk(2048);
        issuer = new Loopback(exchange -> Loopback.reply(
                exchange,
                200,
                "application/json",
                exchange.getRequestURI().getPath().equals("/keys")
                        ? new JsonWebKeySet(key).toJson()
                        : json("{jwks_uri: %s}", issuer.url() + "/keys").toString()));
        Path seed = Files.writeString(Command.scratch("seed").resolve("seed.yaml"), """
                teams:
                  sales: {limits: {active_runs: 5}}
                models:
                  house: {base_url: "http://127.0.0.1:1/v1", model: small}
                agents:
                  guide: {model: house, shared: true, tools: [maps]}
                """);
        stack = Stack.start(
                Map.of(
                        "TOOLBUS_BOOTSTRAP_FILE",
                        seed.toString(),
                        "TOOLBUS_WORKER_TOKEN",
                        WORKER_TOKEN,
                        "TOOLBUS_OIDC_ISSUER",
                        issuer.url(),
                        "TOOLBUS_OIDC_TEAM_CLAIM",
                        "org.unit",
                        "TOOLBUS_TOPICS_PARTITIONS",
                        "3",
                        "TOOLBUS_TOPICS_RETENTION",
                        "2d",
                        "TOOLBUS_RUNS_RETENTION",
                        "4s"),
                "--replicas",
                "2",
                "--tools",
                "none");
        tls = new TlsDatabase(stack);
    }

    @AfterAll
    void stop() {
        stack.close();
        issuer.close();
    }

    @Test
    void bothReplicasStartAtTheFirstTryAndTheFileIsAppliedOnce() {
        assertThat(stack.log("agent-service-0") + stack.log("agent-service-1")).doesNotContain("Failed to start");
        assertThat(stack.query("select action from orchestrator.audit_log where actor = 'bootstrap' order by id"))
                .containsExactly(List.of("team.created"), List.of("model.created"), List.of("agent.created"));
    }

    @Test
    void anAgentFromTheFileGetsItsToolsWhenTheyRegisterOnAConfiguredTopic() throws Exception {
        assertThat(stack.api().get("/v1/agents/guide").at("/problems/0").asText())
                .contains("'maps'");

        String topic = stack.api()
                .as(WORKER_TOKEN)
                .put("/v1/services/maps", json("{tools: [{name: 'route'}]}"))
                .path("topic")
                .asText();

        assertThat(stack.api().get("/v1/agents/guide").path("problems")).isEmpty();
        try (Admin kafka = Admin.create(Map.of("bootstrap.servers", stack.kafka()))) {
            ConfigResource settings = new ConfigResource(ConfigResource.Type.TOPIC, topic);
            eventually().ignoreExceptions().untilAsserted(() -> {
                assertThat(kafka.describeTopics(List.of(topic))
                                .allTopicNames()
                                .get()
                                .get(topic)
                                .partitions())
                        .hasSize(3);
                assertThat(kafka.describeConfigs(List.of(settings))
                                .all()
                                .get()
                                .get(settings)
                                .get("retention.ms")
                                .value())
                        .isEqualTo("172800000");
            });
        }
    }

    @Test
    void anOidcTokenCarriesItsTeamAndRoleOverRestAndGrpc() throws Exception {
        JsonWebSignature token = new JsonWebSignature();
        token.setPayload(json(
                        "{iss: %s, aud: 'toolbus', sub: 'ada', exp: 4102444800, org: {unit: 'sales'}, role: 'owner'}",
                        issuer.url())
                .toString());
        token.setAlgorithmHeaderValue("RS256");
        token.setKey(key.getPrivateKey());
        Api ada = stack.api().as(token.getCompactSerialization());

        ada.put("/v1/agents/mine", json("{model: 'house'}"));
        assertThat(ada.get("/v1/audit?limit=1").at("/items/0/actor").asText()).isEqualTo("oidc:ada");
        assertThat(ada.get("/v1/me").path("team").asText()).isEqualTo("sales");
        assertThat(ada.send("PUT", "/v1/teams/sales", json("{}")).status()).isEqualTo(403);
        try (Grpc grpc = new Grpc(ada)) {
            assertThat(grpc.call(ada, "Tools/List", json("{}"))).isEmpty();
        }
    }

    @Test
    void retentionDeletesThePlansThatNoStoredRunCanName() {
        String ancient = "00000000-0000-7000-8000-000000000000";
        String plans = "select id from orchestrator.plans where plan = 'test' order by id";
        stack.query("""
                insert into orchestrator.runs (id, conversation_id, turn, created_at, version, pending_calls, holders,
                    team, agent, status, title)
                values (?::uuid, ?::uuid, 1, now() - interval '3 days', 1, 0, '{}', 'gone', 'a', 'awaiting_approval', '')
                """, ancient, ancient);
        stack.query("""
                insert into orchestrator.plans values ('before', 'test', now() - interval '5 days'),
                    ('during', 'test', now() - interval '3 days 1 hour'), ('today', 'test', now())""");

        eventually()
                .untilAsserted(
                        () -> assertThat(stack.query(plans)).containsExactly(List.of("during"), List.of("today")));

        stack.query("delete from orchestrator.runs where id = ?::uuid", ancient);

        eventually().untilAsserted(() -> assertThat(stack.query(plans)).containsExactly(List.of("today")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ssl=true", "sslmode=require", "sslmode=verify-full&sslrootcert=ROOT"})
    void everyServiceReachesPostgresOverTls(String query) {
        Map<String, String> environment = tls.environment(
                "127.0.0.1", query.replace("ROOT", tls.certificate().toString()));
        try (ToolProcess replica = replica(environment, stack.api().token());
                ToolProcess orders = new ToolProcess(stack, ToolProcess.quarkus("tool-orders"), "orders", environment);
                ToolProcess catalog =
                        new ToolProcess(stack, ToolProcess.quarkus("tool-catalog"), "catalog", environment)) {
            List.of(replica, orders, catalog).forEach(ToolProcess::awaitReady);
            Api api = new Api(replica.url(), stack.api().token());

            eventually()
                    .untilAsserted(() -> assertThat(
                                    api.send("GET", "/v1/services/orders", null).status())
                            .isEqualTo(200));
            assertThat(api.call("orders", "get_menu", json("{}")).path("output").toString())
                    .contains("Margherita");
        }
    }

    @Test
    void verifyFullRefusesAnotherNameAndAnotherAuthority() throws Exception {
        Map<String, Path> roots = Map.of("localhost", tls.certificate(), "127.0.0.1", TlsDatabase.stranger());
        roots.forEach((host, root) -> {
            Map<String, String> environment = tls.environment(host, "sslmode=verify-full&sslrootcert=" + root);
            // Flyway's driver would refuse first, and leave the reactive client untested.
            environment.put("QUARKUS_DATASOURCE_JDBC_URL", "jdbc:" + tls.url(host, "sslmode=require"));
            try (ToolProcess replica = replica(environment, stack.api().token())) {
                replica.awaitExit();
                assertThat(replica.log()).contains("Failed to start", "SSL handshake failed");
            }
        });
    }

    @Test
    void refusesToStartWithoutAnAdminCredential() {
        try (ToolProcess replica = replica(tls.environment("127.0.0.1", "sslmode=require"), "")) {
            replica.awaitExit();
            assertThat(replica.log()).contains("There is no admin credential", "TOOLBUS_ADMIN_TOKEN");
        }
    }

    private ToolProcess replica(Map<String, String> database, String adminToken) {
        Map<String, String> environment = new HashMap<>(database);
        environment.put("TOOLBUS_ADMIN_TOKEN", adminToken);
        return new ToolProcess(stack, ToolProcess.quarkus("agent-service"), "", environment);
    }
}
