package dev.toolbus.agent.access;

import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.Saved;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;
import org.hibernate.exception.ConstraintViolationException;
import org.jspecify.annotations.Nullable;

@Singleton
public class Teams {
    private final Transactions store;
    private final Directory directory;

    Teams(Transactions store, Directory directory) {
        this.store = store;
        this.directory = directory;
    }

    /** The one team whose records a list is to hold; none means all, which only the admin can ask for. */
    public static Optional<String> scope(Caller caller, @Nullable String asked) {
        if (asked != null && !caller.sees(asked)) {
            throw unknown(asked);
        }
        return caller.role() == Role.ADMIN
                ? Optional.ofNullable(asked).map(name -> Names.check("team", name))
                : Optional.of(caller.team());
    }

    public boolean exists(String name) {
        return directory.team(name).isPresent();
    }

    public Team get(Caller caller, String name) {
        return directory.team(name).filter(team -> caller.sees(name)).orElseThrow(() -> unknown(name));
    }

    public Page<Team> list(Caller caller, Slice slice) {
        return slice.of(directory.teams().stream().filter(team -> caller.sees(team.name())), Team::name);
    }

    public Uni<Saved<Team>> put(Caller admin, String name, TeamDefinition definition) {
        Names.check("team", name);
        String stored = Json.storable(Objects.requireNonNullElse(definition.limits(), Limits.NONE));
        return store.exclusively(
                        lock(name),
                        session -> session.find(TeamRow.class, name).chain(found -> {
                            if (found != null && found.limits.equals(stored)) {
                                return Uni.createFrom().item(new Saved<>(found.toTeam(), false));
                            }
                            TeamRow row = found == null ? new TeamRow(name) : found;
                            row.limits = stored;
                            String action = found == null ? "team.created" : "team.updated";
                            return session.persist(row)
                                    .chain(() ->
                                            AuditLog.record(session, admin, name, action, name, "limits " + stored))
                                    .replaceWith(new Saved<>(row.toTeam(), found == null));
                        }))
                .call(directory::refresh);
    }

    /** Its tokens go with it. */
    public Uni<Void> delete(Caller admin, String name) {
        get(admin, name);
        if (name.equals(Caller.PLATFORM_TEAM)) {
            throw Refusal.conflict("Team 'platform' is the admin's own and cannot be deleted.");
        }
        return store.exclusively(
                        lock(name),
                        session -> session.createMutationQuery("delete TeamRow where name = :name")
                                .setParameter("name", name)
                                .executeUpdate()
                                .chain(() -> AuditLog.record(session, admin, name, "team.deleted", name, "")))
                .onFailure(ConstraintViolationException.class)
                .transform(owns ->
                        Refusal.conflict("Team '%s' still owns services or agents. Delete them first.".formatted(name)))
                .call(directory::refresh);
    }

    static String lock(String name) {
        return "team " + name;
    }

    private static Refusal unknown(String name) {
        return Refusal.notFound(
                "There is no team %s. GET /v1/teams lists those that you may see.".formatted(Refusal.quote(name)));
    }
}
