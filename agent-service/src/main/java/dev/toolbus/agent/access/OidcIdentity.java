package dev.toolbus.agent.access;

import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** What a verified token claims. Providers list groups and roles that mean nothing here, and those are passed over. */
record OidcIdentity(String subject, List<String> teams, List<String> roles, Instant expires) {

    Caller asCaller(Predicate<String> teamExists) {
        List<String> known = teams.stream().filter(teamExists).distinct().toList();
        // 'admin' is a common role name, so it counts only for a member of the platform's own team.
        if (roles.contains(Role.ADMIN.label()) && known.contains(Caller.PLATFORM_TEAM)) {
            return new Caller(Caller.PLATFORM_TEAM, Role.ADMIN, subject);
        }
        if (known.size() != 1) {
            throw forbidden("The token's team claim (%s) must name exactly one team that exists here."
                    .formatted(Names.list(teams)));
        }
        Role role = Arrays.stream(Role.values())
                .filter(candidate -> candidate != Role.ADMIN && roles.contains(candidate.label()))
                .findFirst()
                .orElseThrow(() -> forbidden("The token's role claim (%s) must hold 'owner', 'runner' or 'worker'."
                        .formatted(Names.list(roles))));
        return new Caller(known.get(0), role, subject);
    }

    private static Refusal forbidden(String detail) {
        return Refusal.of(Refusal.Kind.FORBIDDEN, detail);
    }
}
