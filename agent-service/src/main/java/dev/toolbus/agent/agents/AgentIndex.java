package dev.toolbus.agent.agents;

import dev.toolbus.agent.registry.Dependents;
import dev.toolbus.agent.registry.Registry;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.protocol.Json;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Every agent, in memory. */
@Singleton
class AgentIndex implements Dependents {
    private final Transactions store;
    private final Registry registry;
    private final TableCache cache;

    private volatile Map<String, Agent> byDigest = Map.of();
    private volatile Roster roster = new Roster(Map.of());

    AgentIndex(Transactions store, Registry registry, TableCache.Factory caches) {
        this.store = store;
        this.registry = registry;
        this.cache = caches.of("toolbus_agents", this::load);
    }

    void start(@Observes @Priority(TableCache.STARTUP_PRIORITY) StartupEvent startup) {
        cache.start(Duration.ofSeconds(30));
    }

    /** The same instance until an agent changes. */
    Roster roster() {
        return roster;
    }

    Uni<Void> refresh() {
        return cache.refresh();
    }

    @Override
    public List<Use> of(String name) {
        Service service = registry.services().get(name);
        return roster.byId().values().stream()
                .filter(agent -> service != null && agent.mayUse(service, agent.team()))
                .flatMap(agent -> agent.entries().stream()
                        .filter(entry -> entry.service().equals(name))
                        .map(entry -> new Use(
                                agent.id(),
                                entry.toolName(),
                                Set.copyOf(entry.inputs().values()))))
                .toList();
    }

    private Uni<Void> load() {
        return store.transaction(session -> session.createSelectionQuery("select digest from AgentRow", String.class)
                        .getResultList()
                        .chain(digests -> {
                            List<String> missing = digests.stream()
                                    .filter(digest -> !byDigest.containsKey(digest))
                                    .toList();
                            Uni<List<AgentRow>> changed = missing.isEmpty()
                                    ? Uni.createFrom().item(List.of())
                                    : session.createSelectionQuery(
                                                    "from AgentRow where digest in :digests", AgentRow.class)
                                            .setParameter("digests", missing)
                                            .getResultList();
                            // A row that was replaced between the two queries would otherwise be lost for a moment.
                            return changed.map(rows -> rows.size() == missing.size() && apply(digests, rows));
                        }))
                .chain(applied -> applied ? Uni.createFrom().voidItem() : load());
    }

    private boolean apply(List<String> digests, List<AgentRow> changed) {
        Map<String, Agent> next = new HashMap<>(byDigest);
        next.keySet().retainAll(Set.copyOf(digests));
        changed.forEach(row -> next.put(row.digest, Json.restore(row.definition, Agent.class)));
        if (!next.keySet().equals(byDigest.keySet())) {
            byDigest = next;
            roster = new Roster(next.values().stream().collect(Collectors.toMap(Agent::id, agent -> agent)));
        }
        return true;
    }
}
