package dev.toolbus.agent.agents;

import com.github.benmanes.caffeine.cache.Cache;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.registry.Tool;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Agents as plans, from memory. A plan is the same instance until something that it depends on changes. Thread-safe.
 */
@Singleton
public class Plans {
    private static final int RESOLVED_HEAP_DIVISOR = 16;
    private static final int DIRECT_HEAP_DIVISOR = 128;
    private static final int DIRECT_PLAN_BYTES = 512;

    private final Registry registry;
    private final AgentIndex agents;
    private final ResolutionCache resolutions;

    /** A plan refers to its tool's schema but not to the tool, so an entry goes when its release does. */
    private final Cache<Tool, Plan> direct = BoundedCaches.<Tool, Plan>of(
                    BoundedCaches.heapDividedBy(DIRECT_HEAP_DIVISOR), Plans::directBytes)
            .weakKeys()
            .build();

    Plans(Registry registry, AgentIndex agents) {
        this.registry = registry;
        this.agents = agents;
        this.resolutions = new ResolutionCache(registry::services, BoundedCaches.heapDividedBy(RESOLVED_HEAP_DIVISOR));
    }

    /** The team's own agent of that name, or else a shared one. */
    public Plan of(String team, String agent) {
        Roster roster = agents.roster();
        return resolve(roster.find(team, agent).orElseThrow(() -> Agents.unknown(agent)), team, roster)
                .plan();
    }

    /** Whether {@link #of} would answer or refuse at once. If not, it may take long, and belongs on a worker thread. */
    public boolean isResolved(String team, String agent) {
        Roster roster = agents.roster();
        return roster.find(team, agent)
                .map(found -> resolutions.has(found, team, roster))
                .orElse(true);
    }

    public Plan ofChild(String callingTeam, Target.Agent target) {
        Roster roster = agents.roster();
        Agent child = roster.owned(target.team(), target.agent())
                .orElseThrow(() -> Refusal.notFound("The agent '%s' has been deleted.".formatted(target.agent())));
        return resolve(child, callingTeam, roster).plan();
    }

    /** A plan of one tool, with no agent and no model. */
    public Plan direct(Caller caller, String service, String tool) {
        Service owner = registry.visible(caller, service);
        return direct.get(registry.visibleTool(caller, service, tool), found -> {
            String alias = Aliases.assign(List.of(new Aliases.Named(service, tool)), Set.of())
                    .get(0);
            BoundTool only =
                    Binding.of(owner, found, ToolEntry.of(service + "/" + tool)).bind(alias, true);
            Plan.Limits limits = new Plan.Limits(1, null, null, null, 2);
            return new Plan(
                    "", "", null, List.of(only), ToolChoice.AUTO, Json.object(), Map.of(), limits, false, false, null);
        });
    }

    Resolution resolve(Agent agent, String runningTeam, Roster roster) {
        return resolutions.get(agent, runningTeam, roster);
    }

    private static long directBytes(Plan plan) {
        BoundTool only = plan.tools().get(0);
        return DIRECT_PLAN_BYTES + Weight.of(only.description()) + Weight.of(only.parameters());
    }
}
