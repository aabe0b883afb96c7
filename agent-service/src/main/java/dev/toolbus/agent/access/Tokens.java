package dev.toolbus.agent.access;

import dev.toolbus.agent.digest.Digests;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Issues and revokes a team's tokens. Only their hashes are kept. */
@Singleton
public class Tokens {
    private static final int MAX_PER_TEAM = 1000;
    private static final int MAX_DESCRIPTION = 200;

    private final SecureRandom random = new SecureRandom();
    private final Transactions store;
    private final Directory directory;
    private final Teams teams;

    Tokens(Transactions store, Directory directory, Teams teams) {
        this.store = store;
        this.directory = directory;
        this.teams = teams;
    }

    public Uni<Token> create(Caller caller, String team, Role role, @Nullable String description) {
        teams.get(caller, team);
        if (role == Role.ADMIN) {
            throw Refusal.invalid("role", "A team's token cannot be 'admin'. Choose 'owner', 'runner' or 'worker'.");
        }
        Bounds.length("description", description, MAX_DESCRIPTION);
        if (directory.tokensOf(team).size() >= MAX_PER_TEAM) {
            throw Refusal.conflict("Team '%s' has %d tokens, the limit. Revoke some.".formatted(team, MAX_PER_TEAM));
        }
        String secret = "tb_" + randomHex(32);
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        Token token = new Token("tok_" + randomHex(8), team, role, description, caller.subject(), now, null);
        return store.transaction(session -> session.persist(new TokenRow(token, Digests.sha256(secret)))
                        .chain(() -> AuditLog.record(
                                session, caller, team, "token.created", token.id(), "role " + role.label())))
                .call(directory::refresh)
                .replaceWith(token.revealing(secret));
    }

    public Page<Token> list(Caller caller, String team, Slice slice) {
        teams.get(caller, team);
        return slice.of(directory.tokensOf(team).stream(), Token::id);
    }

    public Uni<Void> revoke(Caller caller, String team, String id) {
        teams.get(caller, team);
        if (directory.tokensOf(team).stream().noneMatch(token -> token.id().equals(id))) {
            // Not quoted: a secret passed here by mistake must not come back in an error.
            throw Refusal.notFound("Team '%s' has no token with that id. GET /v1/teams/%s/tokens lists the ids."
                    .formatted(team, team));
        }
        return store.transaction(session -> session.createMutationQuery("delete TokenRow where id = :id")
                        .setParameter("id", id)
                        .executeUpdate()
                        .chain(() -> AuditLog.record(session, caller, team, "token.revoked", id, "")))
                .call(directory::refresh);
    }

    private String randomHex(int bytes) {
        byte[] value = new byte[bytes];
        random.nextBytes(value);
        return HexFormat.of().formatHex(value);
    }
}
