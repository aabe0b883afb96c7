package dev.toolbus.agent.access;

import dev.toolbus.agent.validation.Refusal;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Who is making a request.
 *
 * @param subject for the record of who did what: a token's id, an OIDC subject, or {@code admin}
 */
public record Caller(String team, Role role, String subject) {
    public static final String PLATFORM_TEAM = "platform";
    public static final Caller ADMIN = new Caller(PLATFORM_TEAM, Role.ADMIN, "admin");

    /** The admin passes every such check. */
    public void require(List<Role> allowed) {
        if (role != Role.ADMIN && !allowed.contains(role)) {
            String roles = allowed.stream().map(Role::label).collect(Collectors.joining("' or '"));
            throw Refusal.of(
                    Refusal.Kind.FORBIDDEN,
                    "A token with role '%s' may not do this. Use one with role '%s'.".formatted(role.label(), roles));
        }
    }

    /** What is not seen is answered as if it did not exist. */
    public boolean sees(String owningTeam) {
        return role == Role.ADMIN || team.equals(owningTeam);
    }
}
