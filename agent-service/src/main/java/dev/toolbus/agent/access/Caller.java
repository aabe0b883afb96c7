package dev.toolbus.agent.access;

/**
 * Who is making a request.
 *
 * @param subject for the record of who did what: a token's id, an OIDC subject, or {@code admin}
 */
public record Caller(String team, Role role, String subject) {
    public static final String PLATFORM_TEAM = "platform";

    /** What is not seen is answered as if it did not exist. */
    public boolean sees(String owningTeam) {
        return role == Role.ADMIN || team.equals(owningTeam);
    }
}
