package dev.toolbus.agent.agents;

import dev.toolbus.agent.access.AuditLog;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.access.Teams;
import dev.toolbus.agent.digest.Digests;
import dev.toolbus.agent.model.Models;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.store.Saved;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saves, reads and deletes agents. {@code asTeam} lets the admin act on another team's. */
@Singleton
public class Agents {
    private static final int MAX_PER_TEAM = 1000;

    private final Transactions store;
    private final Teams teams;
    private final Registry registry;
    private final AgentIndex index;
    private final Plans plans;
    private final Models models;

    Agents(Transactions store, Teams teams, Registry registry, AgentIndex index, Plans plans, Models models) {
        this.store = store;
        this.teams = teams;
        this.registry = registry;
        this.index = index;
        this.plans = plans;
        this.models = models;
    }

    public AgentDefinition get(Caller caller, @Nullable String asTeam, String name) {
        String team = team(caller, asTeam);
        return describe(index.roster().find(team, name).orElseThrow(() -> unknown(name)), team);
    }

    /** Those that a team can run; for the admin, unless one team is asked for, every team's. */
    public Page<AgentDefinition> list(Caller caller, @Nullable String asTeam, Slice slice) {
        Optional<String> team = Teams.scope(caller, asTeam);
        Page<Agent> page =
                slice.of(team.map(this::runnable).orElseGet(() -> index.roster().byId().values().stream()), Agent::id);
        return new Page<>(
                page.items().stream()
                        .map(agent -> describe(agent, team.orElse(agent.team())))
                        .toList(),
                page.nextCursor());
    }

    public List<String> namesFor(String team) {
        return runnable(team).map(Agent::name).sorted().toList();
    }

    public Uni<Saved<AgentDefinition>> put(
            Caller caller, @Nullable String asTeam, String name, AgentDefinition definition) {
        String team = team(caller, asTeam);
        index.roster().owned(team, name).ifPresentOrElse(old -> checkMayChange(caller, old), () -> checkRoom(team));
        // What this agent names may have been saved through another replica a moment ago.
        return registry.refresh()
                .chain(index::refresh)
                .chain(() -> Contexts.offload(() -> resolvable(AgentIntake.check(caller, team, name, definition))))
                .chain(agent -> store(caller, agent));
    }

    /** For a first start, when the services that the agent names have had no orchestrator to register with. */
    public Uni<Saved<AgentDefinition>> putUnresolved(Caller caller, String name, AgentDefinition definition) {
        return store(caller, AgentIntake.check(caller, caller.team(), name, definition));
    }

    public Uni<Void> delete(Caller caller, @Nullable String asTeam, String name) {
        Roster roster = index.roster();
        String team = team(caller, asTeam);
        Agent agent = roster.find(team, name).orElseThrow(() -> unknown(name));
        checkMayChange(caller, agent);
        if (!agent.team().equals(team)) {
            throw Refusal.notFound(
                    "Team '%s' has no agent '%s' of its own. To delete the one that every team shares, leave out ?team=."
                            .formatted(team, name));
        }
        List<String> callers = roster.callersOf(agent).stream().map(Agent::id).toList();
        if (!callers.isEmpty()) {
            throw Refusal.conflict("Agent '%s' is a tool of other agents: %s. Take it out of them first."
                    .formatted(name, Names.list(callers)));
        }
        return store.transaction(session -> session.createMutationQuery("delete AgentRow where id = :id")
                        .setParameter("id", agent.id())
                        .executeUpdate()
                        .chain(() -> AuditLog.record(session, caller, agent.team(), "agent.deleted", name, "")))
                .call(index::refresh);
    }

    static Refusal unknown(String name) {
        return Refusal.notFound(
                "There is no agent %s. GET /v1/agents lists those that you can run.".formatted(Refusal.quote(name)));
    }

    private Uni<Saved<AgentDefinition>> store(Caller caller, Agent agent) {
        String definition = Json.storable(agent);
        return store.exclusively(
                        "agent " + agent.id(),
                        session -> session.find(AgentRow.class, agent.id()).call(found -> {
                            if (found != null && found.definition.equals(definition)) {
                                return Uni.createFrom().voidItem();
                            }
                            AgentRow row = found == null ? new AgentRow() : found;
                            row.id = agent.id();
                            row.team = agent.team();
                            row.digest = Digests.sha256(definition);
                            row.definition = definition;
                            String action = found == null ? "agent.created" : "agent.updated";
                            return session.persist(row)
                                    .chain(() -> AuditLog.record(session, caller, row.team, action, agent.name(), ""));
                        }))
                .call(index::refresh)
                .map(replaced -> new Saved<>(agent.describe(List.of()), replaced == null));
    }

    private Agent resolvable(Agent agent) {
        modelProblem(agent).ifPresent(problem -> {
            throw problem;
        });
        Roster roster = index.roster().with(agent);
        List<Refusal> problems =
                Resolution.of(agent, agent.team(), registry.services(), roster).problems();
        if (!problems.isEmpty()) {
            throw problems.get(0);
        }
        for (Agent other : roster.byId().values()) {
            List<String> chain = other.team().equals(agent.team()) ? roster.chainFrom(other) : List.of();
            if (chain.size() > Roster.MAX_DEPTH && chain.contains(agent.id())) {
                throw Refusal.invalid(
                        "tools",
                        "tools makes a chain past the depth limit of %d agents: %s. Shorten it."
                                .formatted(Roster.MAX_DEPTH, String.join(" -> ", chain)));
            }
        }
        return agent;
    }

    private Stream<Agent> runnable(String team) {
        Roster roster = index.roster();
        return roster.byId().values().stream()
                .filter(agent -> roster.find(team, agent.name()).equals(Optional.of(agent)));
    }

    private AgentDefinition describe(Agent agent, String runningTeam) {
        Stream<String> ofTools = plans.resolve(agent, runningTeam, index.roster()).problems().stream()
                .map(Refusal::getMessage);
        Stream<String> ofModel = modelProblem(agent).stream().map(Refusal::getMessage);
        return agent.describe(Stream.concat(ofModel, ofTools).toList());
    }

    private Optional<Refusal> modelProblem(Agent agent) {
        String model = Refusal.quote(agent.model());
        if (!models.exists(agent.model())) {
            return Optional.of(Refusal.invalid(
                    "model",
                    "model is %s, which is not defined. GET /v1/models lists the models; an admin can add one."
                            .formatted(model)));
        }
        return agent.limits().maxCost() == null || models.hasPrices(agent.model())
                ? Optional.empty()
                : Optional.of(Refusal.invalid(
                        "max_cost",
                        "max_cost would count nothing, because model %s has no prices. Ask an admin to set them, or use max_total_tokens."
                                .formatted(model)));
    }

    private String team(Caller caller, @Nullable String asTeam) {
        return asTeam == null ? caller.team() : teams.get(caller, asTeam).name();
    }

    private void checkRoom(String team) {
        if (runnable(team).filter(agent -> agent.team().equals(team)).count() >= MAX_PER_TEAM) {
            throw Refusal.conflict("Team '%s' has %d agents, the limit. Delete some.".formatted(team, MAX_PER_TEAM));
        }
    }

    private static void checkMayChange(Caller caller, Agent agent) {
        if (agent.shared() && caller.role() != Role.ADMIN) {
            throw Refusal.of(
                    Refusal.Kind.FORBIDDEN,
                    "Agent '%s' is shared with every team, so only the admin can change it.".formatted(agent.name()));
        }
    }
}
