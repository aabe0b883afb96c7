package dev.toolbus.agent.agents;

import dev.toolbus.agent.access.Caller;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Every agent at one moment, by {@code team/name}. */
record Roster(Map<String, Agent> byId) {
    /** How many agents may stand in one chain of calls, the first included. */
    static final int MAX_DEPTH = 5;

    /** What a name means to a team: its own agent, or else a shared one. */
    Optional<Agent> find(String team, String name) {
        return owned(team, name).or(() -> owned(Caller.PLATFORM_TEAM, name).filter(Agent::shared));
    }

    Optional<Agent> owned(String team, String name) {
        return Optional.ofNullable(byId.get(Agent.id(team, name)));
    }

    Roster with(Agent agent) {
        Map<String, Agent> next = new HashMap<>(byId);
        next.put(agent.id(), agent);
        return new Roster(next);
    }

    List<Agent> callersOf(Agent agent) {
        return byId.values().stream()
                .filter(other -> agent.shared() || other.team().equals(agent.team()))
                .filter(other -> children(other).contains(agent))
                .toList();
    }

    /** The longest chain of calls from {@code agent}, cut off just past the limit, as one that circles would be. */
    List<String> chainFrom(Agent agent) {
        return chainFrom(agent, MAX_DEPTH, new HashMap<>());
    }

    private List<String> chainFrom(Agent agent, int further, Map<String, List<String>> known) {
        String key = agent.id() + "/" + further;
        if (known.containsKey(key)) {
            return known.get(key);
        }
        List<String> longest = List.of();
        for (Agent child : further == 0 ? List.<Agent>of() : children(agent)) {
            List<String> below = chainFrom(child, further - 1, known);
            longest = below.size() > longest.size() ? below : longest;
        }
        List<String> chain = new ArrayList<>(List.of(agent.id()));
        chain.addAll(longest);
        known.put(key, chain);
        return chain;
    }

    private List<Agent> children(Agent agent) {
        return agent.entries().stream()
                .map(ToolEntry::agent)
                .filter(Objects::nonNull)
                .flatMap(name -> find(agent.team(), name).stream())
                .toList();
    }
}
