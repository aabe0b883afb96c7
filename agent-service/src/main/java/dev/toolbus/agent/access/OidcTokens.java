package dev.toolbus.agent.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.protocol.environment.Proxies;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Bearer tokens of an identity provider. A signature is checked once, off the event loop, and then remembered. */
@Singleton
class OidcTokens {
    private final @Nullable OidcIssuer issuer;
    private final Directory directory;
    private final Cache<String, OidcIdentity> verified = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofMinutes(5))
            .build();

    OidcTokens(AccessConfig.Oidc config, Directory directory, Vertx vertx) {
        this.issuer = config.issuer()
                .map(url -> new OidcIssuer(url, config, new IssuerClient(vertx, new Proxies(System::getenv))))
                .orElse(null);
        this.directory = directory;
    }

    boolean isOn() {
        return issuer != null;
    }

    Uni<Caller> verify(String token, String hash) {
        OidcIdentity known = verified.getIfPresent(hash);
        Uni<OidcIdentity> identity = known != null && known.expires().isAfter(Instant.now())
                ? Uni.createFrom().item(known)
                : Contexts.offload(() -> Objects.requireNonNull(issuer).verify(token))
                        .invoke(checked -> verified.put(hash, checked));
        return identity.map(who -> who.asCaller(team -> directory.team(team).isPresent()));
    }
}
