package dev.toolbus.e2e.network;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import dev.toolbus.e2e.harness.Answer;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.FakeOpenMeteo;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Loopback;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.jose4j.jwk.EcJwkGenerator;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.keys.EllipticCurves;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Isolated;

/** A company's network: a private authority, a proxy and a collector that want passwords, and Kafka behind TLS. */
@Isolated
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("long")
class SecuredNetworkIT {
    private static final String LOGIN = "login.localhost";
    private static final String MODEL = "model.localhost";
    private static final String WEATHER = "weather.localhost";
    private static final String WEATHER_KEY = "a-weather-key";

    private PublicJsonWebKey key;
    private Loopback sites;
    private TunnelProxy proxy;
    private GrpcCollector collector;
    private TlsBroker broker;
    private Stack stack;

    @BeforeAll
    void start() throws Exception {
        key = EcJwkGenerator.generateJwk(EllipticCurves.P256);
        Certificate certificate = Certificate.of(List.of(LOGIN, MODEL, WEATHER));
        broker = new TlsBroker(certificate);
        sites = new Loopback(certificate.server(), this::serve);
        proxy = new TunnelProxy(URI.create(sites.url()).getPort());
        collector = new GrpcCollector();
        Map<String, String> environment = new HashMap<>(broker.clientEnvironment());
        environment.put("TOOLBUS_JAVA_OPTS", "-XX:TieredStopAtLevel=1 " + certificate.javaOptions());
        // Either spelling may be inherited, and the lower-case one counts.
        environment.put("https_proxy", proxy.url());
        environment.put("no_proxy", "");
        environment.put("OTEL_EXPORTER_OTLP_ENDPOINT", collector.url());
        environment.put("OTEL_EXPORTER_OTLP_HEADERS", GrpcCollector.HEADERS);
        environment.put("TOOLBUS_OIDC_ISSUER", site(LOGIN));
        environment.put("WEATHER_API_KEY", WEATHER_KEY);
        environment.put("WEB_ALLOW_PRIVATE", "true");
        stack = Stack.start(
                environment, "--kafka", broker.address(), "--tools", "weather,web", "--weather-url", site(WEATHER));
    }

    @AfterAll
    void stop() throws Exception {
        for (AutoCloseable part : new AutoCloseable[] {stack, broker, collector, proxy, sites}) {
            if (part != null) {
                part.close();
            }
        }
    }

    @Test
    void anIdentityProvidersKeysComeThroughTheProxy() throws Exception {
        JsonWebSignature token = new JsonWebSignature();
        token.setPayload(json(
                        "{iss: %s, aud: 'toolbus', sub: 'ada', exp: 4102444800, team: 'platform', role: 'runner'}",
                        site(LOGIN))
                .toString());
        token.setAlgorithmHeaderValue("ES256");
        token.setKey(key.getPrivateKey());

        JsonNode me = stack.api().as(token.getCompactSerialization()).get("/v1/me");

        assertThat(me.path("role").asText()).isEqualTo("runner");
        assertThat(proxy.hosts()).contains(LOGIN);
    }

    @Test
    void aRunReachesTheModelAndTheWeatherThroughTheProxyAndIsTraced() {
        Api api = stack.api();
        api.put("/v1/models/hosted", json("{base_url: %s, model: 'large-2'}", site(MODEL) + "/v1"));
        api.put("/v1/agents/forecaster", json("{model: 'hosted', tools: ['weather']}"));

        assertThat(api.run("forecaster", "Is it warm?").path("output").asText()).contains("11.2");
        assertThat(proxy.hosts()).contains(MODEL, WEATHER);

        eventually().untilAsserted(() -> {
            assertThat(collector.attributes("execute_tool get_current_weather")).isNotEmpty();
            assertThat(collector.attributes("invoke_agent forecaster"))
                    .isNotEmpty()
                    .allSatisfy(SecuredNetworkIT::namesTheModel);
            assertThat(collector.attributes("chat large-2")).isNotEmpty().allSatisfy(SecuredNetworkIT::namesTheModel);
        });
        assertThat(collector.spans().toString()).doesNotContain(WEATHER_KEY, "Dublin");
    }

    @Test
    void aCompressedPageInALegacyEncodingIsReadOverTls() {
        JsonNode call = stack.api().call("web", "read_page", json("{url: %s}", sites.url() + "/page"));

        assertThat(call.at("/output/text").asText()).as("%s", call).isEqualTo("Zażółć & gęślą");
    }

    private static void namesTheModel(Map<String, String> span) {
        assertThat(span)
                .containsEntry("gen_ai.provider.name", "openai")
                .containsEntry("gen_ai.request.model", "large-2")
                .containsEntry("toolbus.model", "hosted");
    }

    private String site(String host) {
        return sites.url().replace("127.0.0.1", host);
    }

    private void serve(HttpExchange exchange) throws IOException {
        switch (exchange.getRequestURI().getPath()) {
            case "/.well-known/openid-configuration" ->
                reply(exchange, json("{jwks_uri: %s}", site(LOGIN) + "/keys").toString());
            case "/keys" -> reply(exchange, new JsonWebKeySet(key).toJson());
            case "/v1/chat/completions" -> playModel(exchange);
            case "/page" -> servePage(exchange);
            default -> new FakeOpenMeteo().handle(exchange);
        }
    }

    /** Asks for the weather, and then repeats the result. */
    private static void playModel(HttpExchange exchange) throws IOException {
        JsonNode request = Json.MAPPER.readTree(exchange.getRequestBody());
        List<String> results = ScriptedModel.lastResults(request);
        Answer answer = results.isEmpty()
                ? Answer.call("get_current_weather", json("{location: 'Dublin'}"))
                : Answer.text(results.get(0));
        try (exchange) {
            answer.send(exchange, request.path("stream").asBoolean());
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private static void servePage(HttpExchange exchange) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", "text/html");
        exchange.getResponseHeaders().set("Content-Encoding", "gzip");
        exchange.getResponseHeaders().set("Set-Cookie", "seen=1; Domain=127.0.0.1");
        exchange.sendResponseHeaders(200, 0);
        try (OutputStream body = new GZIPOutputStream(exchange.getResponseBody())) {
            body.write("<meta charset=windows-1250><p>Zażółć &amp; gęślą".getBytes("windows-1250"));
        }
    }

    private static void reply(HttpExchange exchange, String json) throws IOException {
        Loopback.reply(exchange, 200, "application/json", json);
    }
}
