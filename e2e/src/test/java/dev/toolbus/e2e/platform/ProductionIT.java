package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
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

/** Two replicas that start together on an empty database, set up by their environment alone. */
@Isolated
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("long")
class ProductionIT {
    private static final String WORKER_TOKEN = "a-worker-token-for-this-test";

    private RsaJsonWebKey key;
    private Loopback issuer;
    private Stack stack;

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
                        "2d"),
                "--replicas",
                "2",
                "--tools",
                "none");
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
    void refusesToStartWithoutAnAdminCredential() {
        URI database = URI.create(stack.local().path("database").asText());
        String[] credentials = database.getUserInfo().split(":", 2);
        Map<String, String> environment = Map.of(
                "TOOLBUS_ADMIN_TOKEN",
                "",
                "TOOLBUS_DATABASE_URL",
                "postgresql://127.0.0.1:" + database.getPort() + database.getPath(),
                "TOOLBUS_DATABASE_USER",
                credentials[0],
                "TOOLBUS_DATABASE_PASSWORD",
                credentials[1]);

        try (ToolProcess replica = new ToolProcess(stack, ToolProcess.quarkus("agent-service"), "", environment)) {
            replica.awaitExit();
            assertThat(replica.log()).contains("There is no admin credential", "TOOLBUS_ADMIN_TOKEN");
        }
    }
}
