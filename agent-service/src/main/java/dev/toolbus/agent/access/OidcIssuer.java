package dev.toolbus.agent.access;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jose4j.http.SimpleGet;
import org.jose4j.jwa.AlgorithmConstraints.ConstraintType;
import org.jose4j.jwk.HttpsJwks;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.jwt.consumer.ErrorCodes;
import org.jose4j.jwt.consumer.InvalidJwtException;
import org.jose4j.jwt.consumer.JwtConsumer;
import org.jose4j.jwt.consumer.JwtConsumerBuilder;
import org.jose4j.keys.resolvers.HttpsJwksVerificationKeyResolver;
import org.jspecify.annotations.Nullable;

/** Checks tokens against the keys that an issuer publishes. It blocks while it fetches them. */
final class OidcIssuer {
    private static final int CLOCK_SKEW_SECONDS = 30;
    private static final Duration BETWEEN_FETCHES = Duration.ofSeconds(5);

    private final String url;
    private final AccessConfig.Oidc config;
    private final SimpleGet http;

    private @Nullable JwtConsumer consumer;
    private Instant nextDiscovery = Instant.MIN;

    OidcIssuer(String url, AccessConfig.Oidc config, SimpleGet http) {
        this.url = url;
        this.config = config;
        this.http = http;
    }

    OidcIdentity verify(String token) {
        try {
            JwtClaims verified = consumer().processToClaims(token);
            JsonNode claims = Json.MAPPER.valueToTree(verified.getClaimsMap());
            return new OidcIdentity(
                    "oidc:" + claims.path("sub").asText().replaceAll("[\\p{Cntrl}\\p{Cs}]", "?"),
                    values(claims, config.teamClaim()),
                    values(claims, config.roleClaim()),
                    Instant.ofEpochSecond(claims.path("exp").asLong()));
        } catch (InvalidJwtException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof IOException) {
                    throw unreachable();
                }
            }
            throw Refusal.of(Refusal.Kind.UNAUTHENTICATED, reason(e));
        }
    }

    private String reason(InvalidJwtException refused) {
        if (refused.hasExpired()) {
            return "The token has expired. Get a new one from the identity provider.";
        }
        if (refused.hasErrorCode(ErrorCodes.AUDIENCE_INVALID) || refused.hasErrorCode(ErrorCodes.AUDIENCE_MISSING)) {
            return "The token is not for this service. Ask for one with the audience '%s'."
                    .formatted(config.audience());
        }
        return "The token is not one that this service's identity provider signed, with 'sub' and 'exp'.";
    }

    private synchronized JwtConsumer consumer() {
        if (consumer == null) {
            HttpsJwks keys = new HttpsJwks(discoverKeys());
            keys.setSimpleHttpGet(http);
            // A token with an unknown key id causes a fetch, and anyone can send one.
            keys.setRefreshReprieveThreshold(BETWEEN_FETCHES.toMillis());
            keys.setRetainCacheOnErrorDuration(60);
            consumer = new JwtConsumerBuilder()
                    .setVerificationKeyResolver(new HttpsJwksVerificationKeyResolver(keys))
                    .setJwsAlgorithmConstraints(ConstraintType.BLOCK, "none", "HS256", "HS384", "HS512")
                    .setExpectedIssuer(url)
                    .setExpectedAudience(config.audience())
                    .setRequireExpirationTime()
                    .setRequireSubject()
                    .setAllowedClockSkewInSeconds(CLOCK_SKEW_SECONDS)
                    .build();
        }
        return consumer;
    }

    private String discoverKeys() {
        if (Instant.now().isBefore(nextDiscovery)) {
            throw unreachable();
        }
        try {
            String metadata = http.get(url.replaceAll("/$", "") + "/.well-known/openid-configuration")
                    .getBody();
            return Json.MAPPER.readTree(metadata).required("jwks_uri").asText();
        } catch (IOException | IllegalArgumentException e) {
            nextDiscovery = Instant.now().plus(BETWEEN_FETCHES);
            throw unreachable();
        }
    }

    private static List<String> values(JsonNode claims, String name) {
        JsonNode claim = claims.has(name) ? claims.get(name) : claims.at("/" + name.replace('.', '/'));
        if (claim.isTextual()) {
            return List.of(claim.asText());
        }
        return claim.valueStream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .toList();
    }

    private static Refusal unreachable() {
        return Refusal.unavailable(
                "The identity provider's keys could not be fetched. Try again shortly, or check TOOLBUS_OIDC_ISSUER.");
    }
}
