package dev.toolbus.agent.access;

import dev.toolbus.agent.digest.Digests;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns an {@code Authorization} header into a {@link Caller}, for every front door. */
@Singleton
@Startup(Authenticator.BEFORE_ALL)
public class Authenticator {
    static final int BEFORE_ALL = 100;

    private static final String SCHEME = "Bearer ";
    private static final int MIN_TOKEN = 16;

    private final Map<String, Caller> configured = new HashMap<>();
    private final Directory directory;
    private final OidcTokens oidc;

    Authenticator(AccessConfig.Admin admin, AccessConfig.Worker worker, Directory directory, OidcTokens oidc) {
        if (admin.token().isEmpty() && !oidc.isOn()) {
            throw new ConfigurationException(
                    "There is no admin credential. Set TOOLBUS_ADMIN_TOKEN to a long random secret, or set TOOLBUS_OIDC_ISSUER.");
        }
        admin.token().ifPresent(token -> configure("TOOLBUS_ADMIN_TOKEN", token, Caller.ADMIN));
        worker.token()
                .ifPresent(token -> configure(
                        "TOOLBUS_WORKER_TOKEN", token, new Caller(Caller.PLATFORM_TEAM, Role.WORKER, "worker")));
        this.directory = directory;
        this.oidc = oidc;
    }

    /** Answers at once, on this thread, except for an OIDC token that has not been seen before. */
    public Uni<Caller> authenticate(@Nullable String header) {
        if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            return refuse("No token was given. Send the header 'Authorization: Bearer <token>'.");
        }
        String secret = header.substring(SCHEME.length()).strip();
        // Hashes are compared, so the time taken says nothing about a secret.
        String hash = Digests.sha256(secret);
        Caller known = configured.get(hash);
        if (known != null) {
            return Uni.createFrom().item(known);
        }
        Token token = directory.tokenWithHash(hash).orElse(null);
        if (token != null) {
            return Uni.createFrom().item(new Caller(token.team(), token.role(), token.id()));
        }
        if (oidc.isOn() && secret.indexOf('.') > 0) {
            return oidc.verify(secret, hash);
        }
        return refuse("The token is unknown or revoked. Ask an owner of your team for a new one.");
    }

    private void configure(String variable, String token, Caller caller) {
        if (token.strip().length() < MIN_TOKEN || configured.put(Digests.sha256(token.strip()), caller) != null) {
            throw new ConfigurationException(
                    "%s must be a secret of its own, of at least %d characters.".formatted(variable, MIN_TOKEN));
        }
    }

    private static Uni<Caller> refuse(String detail) {
        return Uni.createFrom().failure(Refusal.of(Refusal.Kind.UNAUTHENTICATED, detail));
    }
}
