package dev.toolbus.agent.registry;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who relies on a service. Agents know the registry, so the registry asks about them through this. */
@FunctionalInterface
public interface Dependents {
    /**
     * One entry of an agent's tools.
     *
     * @param agent as {@code team/name}
     * @param tool null for every tool of the service
     * @param injected the parameters that the agent fills from state
     */
    record Use(String agent, @Nullable String tool, Set<String> injected) {}

    /** Leaves out agents that the service is no longer shared with. */
    List<Use> of(String service);
}
