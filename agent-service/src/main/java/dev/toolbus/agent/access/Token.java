package dev.toolbus.agent.access;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** {@code token} is the secret, which only the reply to its creation holds. */
public record Token(
        String id,
        String team,
        Role role,
        @Nullable String description,
        String createdBy,
        Instant createdAt,
        @Nullable String token) {

    Token revealing(String secret) {
        return new Token(id, team, role, description, createdBy, createdAt, secret);
    }

    @Override
    public String toString() {
        return "token " + id;
    }
}
