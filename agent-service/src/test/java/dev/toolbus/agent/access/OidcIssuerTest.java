package dev.toolbus.agent.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.sun.net.httpserver.HttpServer;
import dev.toolbus.agent.Relaxed;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.environment.Proxies;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import org.jose4j.jwk.EcJwkGenerator;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.keys.EllipticCurves;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OidcIssuerTest {
    private record Settings(Optional<String> issuer, String audience, String teamClaim, String roleClaim)
            implements AccessConfig.Oidc {}

    private static final Vertx VERTX = Vertx.vertx();
    private static final IssuerClient CLIENT = new IssuerClient(VERTX, new Proxies(name -> null));

    private HttpServer server;
    private String url;
    private PublicJsonWebKey key;
    private OidcIssuer issuer;

    @BeforeEach
    void startProvider() throws Exception {
        key = EcJwkGenerator.generateJwk(EllipticCurves.P256);
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        url = "http://127.0.0.1:" + server.getAddress().getPort();
        serve("/.well-known/openid-configuration", "{\"jwks_uri\": \"" + url + "/keys\"}");
        serve("/keys", new JsonWebKeySet(key).toJson());
        server.start();
        issuer = new OidcIssuer(url, new Settings(Optional.of(url), "toolbus", "groups", "realm.roles"), CLIENT);
    }

    @AfterEach
    void stopProvider() {
        server.stop(0);
    }

    @AfterAll
    static void stopClient() {
        VERTX.close();
    }

    @Test
    void aRedirectIsFollowedButNotForeverNorToAnotherScheme() throws IOException {
        redirect("/moved", "/keys");
        redirect("/circle", "/circle");
        redirect("/other", url.replace("http:", "https:") + "/keys");

        assertThat(CLIENT.get(url + "/moved").getBody()).isEqualTo(new JsonWebKeySet(key).toJson());
        assertThatIOException().isThrownBy(() -> CLIENT.get(url + "/circle")).withMessage("too many redirects");
        assertThatIOException().isThrownBy(() -> CLIENT.get(url + "/other")).withMessage("HTTP 302");
    }

    @Test
    void aDocumentThatIsMissingTooLargeOrNowhereIsNotFetched() throws IOException {
        serve("/large", "x".repeat(IssuerClient.MAX_BYTES + 1));

        assertThatIOException().isThrownBy(() -> CLIENT.get(url + "/missing")).withMessage("HTTP 404");
        assertThatIOException().isThrownBy(() -> CLIENT.get(url + "/large")).withMessageContaining("too large");
        assertThatIOException().isThrownBy(() -> CLIENT.get("keys"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {groups: 'sales', realm: {roles: 'runner'}}                              | sales    | RUNNER
            {groups: ['staff', 'sales'], realm: {roles: ['vpn', 'worker', 'owner']}} | sales    | OWNER
            {groups: ['sales'], realm: {roles: ['admin', 'runner']}}                 | sales    | RUNNER
            {groups: ['sales', 'platform'], 'realm.roles': ['admin']}                | platform | ADMIN
            """)
    void takesTeamAndRoleFromTheConfiguredClaims(String claims, String team, Role role) throws Exception {
        assertThat(caller(signed(claims, key))).isEqualTo(new Caller(team, role, "oidc:ada"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {exp: 1000}                                                | UNAUTHENTICATED | expired
            {aud: 'payroll'}                                           | UNAUTHENTICATED | audience 'toolbus'
            {iss: 'http://127.0.0.1:1'}                                | UNAUTHENTICATED | identity provider
            {groups: 'staff', realm: {roles: 'owner'}}                 | FORBIDDEN       | team claim ('staff')
            {groups: ['sales', 'platform'], realm: {roles: 'owner'}}   | FORBIDDEN       | exactly one team
            {groups: 'sales', realm: {roles: 'admin'}}                 | FORBIDDEN       | role claim ('admin')
            """)
    void saysWhyATokenIsRefused(String claims, Refusal.Kind kind, String reason) throws Exception {
        Refusal refusal = refusal(signed(claims, key));

        assertThat(refusal).hasMessageContaining(reason);
        assertThat(refusal.kind()).isEqualTo(kind);
    }

    @Test
    void refusesWhatTheIssuerDidNotSign() throws Exception {
        String claims = "{groups: 'sales', realm: {roles: 'owner'}}";
        String unsigned = "eyJhbGciOiJub25lIn0." + signed(claims, key).split("\\.", -1)[1] + ".";

        for (String token :
                Set.of(signed(claims, EcJwkGenerator.generateJwk(EllipticCurves.P256)), unsigned, "a.b.c")) {
            assertThat(refusal(token).kind()).isEqualTo(Refusal.Kind.UNAUTHENTICATED);
        }
    }

    @Test
    void aProviderThatIsAwayIsNotTheCallersFault() throws Exception {
        server.removeContext("/keys");

        assertThat(refusal(signed("{}", key)).kind()).isEqualTo(Refusal.Kind.UNAVAILABLE);
    }

    private Refusal refusal(String token) {
        return catchThrowableOfType(Refusal.class, () -> caller(token));
    }

    private Caller caller(String token) {
        return issuer.verify(token).asCaller(Set.of("sales", "platform")::contains);
    }

    private String signed(String overrides, PublicJsonWebKey signer) throws Exception {
        JwtClaims claims = new JwtClaims();
        claims.setIssuer(url);
        claims.setSubject("ada");
        claims.setAudience("toolbus");
        claims.setExpirationTimeMinutesInTheFuture(60);
        JwtClaims.parse(Relaxed.json(overrides).toString()).getClaimsMap().forEach(claims::setClaim);
        JsonWebSignature token = new JsonWebSignature();
        token.setPayload(claims.toJson());
        token.setAlgorithmHeaderValue("ES256");
        token.setKey(signer.getPrivateKey());
        return token.getCompactSerialization();
    }

    private void redirect(String path, String target) {
        server.createContext(path, exchange -> {
            exchange.getResponseHeaders().set("Location", target);
            exchange.sendResponseHeaders(302, -1);
            exchange.close();
        });
    }

    private void serve(String path, String json) throws IOException {
        server.createContext(path, exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(json.getBytes(StandardCharsets.UTF_8));
            }
        });
    }
}
