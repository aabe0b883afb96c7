package dev.toolbus.agent.access;

import dev.toolbus.agent.support.Digests;
import dev.toolbus.agent.support.Refusal;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Turns an {@code Authorization} header into a {@link Caller}, for every front door. */
@Singleton
@Startup(Authenticator.BEFORE_ALL)
public class Authenticator {
    static final int BEFORE_ALL = 100;

    private static final String SCHEME = "Bearer ";
    private static final int MIN_ADMIN_TOKEN = 16;

    private final @Nullable String adminHash;
    private final Directory directory;
    private final OidcTokens oidc;

    Authenticator(AccessConfig.Admin admin, Directory directory, OidcTokens oidc) {
        String token = admin.token().map(String::strip).orElse(null);
        if (token == null ? !oidc.isOn() : token.length() < MIN_ADMIN_TOKEN) {
            throw new ConfigurationException(
                    "There is no usable admin credential. Set TOOLBUS_ADMIN_TOKEN to a secret of at least "
                            + MIN_ADMIN_TOKEN + " characters, or set TOOLBUS_OIDC_ISSUER and no token.");
        }
        this.adminHash = token == null ? null : Digests.sha256(token);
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
        if (hash.equals(adminHash)) {
            return Uni.createFrom().item(Caller.ADMIN);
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

    private static Uni<Caller> refuse(String detail) {
        return Uni.createFrom().failure(Refusal.of(Refusal.Kind.UNAUTHENTICATED, detail));
    }
}
