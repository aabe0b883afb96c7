package dev.toolbus.agent.agents;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.registry.Tool;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Agents as plans, from memory. A plan is the same instance until something that it depends on changes. */
@Singleton
public class Plans {
    private record Key(String runningTeam, String team, String agent) {}

    private record Made(Map<String, Service> services, Roster roster, Resolution resolution) {}

    private final Registry registry;
    private final AgentIndex agents;
    private final Cache<Key, Made> made =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofHours(1)).build();
    private final Cache<Tool, Plan> direct = Caffeine.newBuilder().weakKeys().build();

    Plans(Registry registry, AgentIndex agents) {
        this.registry = registry;
        this.agents = agents;
    }

    /** The team's own agent of that name, or else a shared one. */
    public Plan of(String team, String agent) {
        Roster roster = agents.roster();
        return resolve(roster.find(team, agent).orElseThrow(() -> Agents.unknown(agent)), team, roster)
                .plan();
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
            Plan.Limits limits = new Plan.Limits(1, null, null, 2);
            return new Plan(
                    "", "", null, List.of(only), ToolChoice.AUTO, Json.object(), Map.of(), limits, false, false);
        });
    }

    @SuppressWarnings("ReferenceEquality")
    Resolution resolve(Agent agent, String runningTeam, Roster roster) {
        Map<String, Service> services = registry.services();
        Key key = new Key(runningTeam, agent.team(), agent.name());
        Made last = made.getIfPresent(key);
        if (last != null && last.services() == services && last.roster() == roster) {
            return last.resolution();
        }
        Resolution resolution = Resolution.of(agent, runningTeam, services, roster);
        if (last != null && last.resolution().plan().equals(resolution.plan())) {
            resolution = new Resolution(last.resolution().plan(), resolution.problems());
        }
        made.put(key, new Made(services, roster, resolution));
        return resolution;
    }
}
