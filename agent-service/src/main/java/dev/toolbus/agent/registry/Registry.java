package dev.toolbus.agent.registry;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.registry.search.ToolTermsCache;
import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Every service with its current release, in memory. */
@Singleton
public class Registry {
    private record Loaded(List<ServiceRow> services, List<ReleaseRow> newReleases) {}

    private final Transactions store;
    private final Liveness liveness;
    private final ToolTermsCache terms;
    private final TableCache cache;

    private volatile Map<Long, Release> releases = Map.of();
    private volatile Map<String, Service> services = Map.of();

    Registry(Transactions store, Liveness liveness, ToolTermsCache terms, TableCache.Factory caches) {
        this.store = store;
        this.liveness = liveness;
        this.terms = terms;
        this.cache = caches.of("toolbus_services", this::load);
    }

    void start(@Observes @Priority(TableCache.STARTUP_PRIORITY) StartupEvent startup) {
        cache.start(Duration.ofSeconds(30));
    }

    /** By name and in that order. It is the same instance until a service changes. */
    public Map<String, Service> services() {
        return services;
    }

    /** The admin calls as team {@code platform}, whose other tokens are subject to sharing when a plan is made. */
    public boolean mayCall(String team, String service) {
        Service found = services.get(service);
        return found != null && (found.isOpenTo(team) || team.equals(Caller.PLATFORM_TEAM));
    }

    public boolean isLive(String service) {
        return liveness.of(service).live();
    }

    public Service visible(Caller caller, String service) {
        Service found = services.get(service);
        if (found == null || !found.isVisibleTo(caller)) {
            throw unknown(service);
        }
        return found;
    }

    public Tool visibleTool(Caller caller, String service, String tool) {
        return visible(caller, service)
                .toolFor(caller, tool)
                .orElseThrow(() -> Refusal.notFound("Service '%s' has no tool %s. GET /v1/services/%s lists its tools."
                        .formatted(service, Refusal.quote(tool), service)));
    }

    Service owned(Caller caller, String service) {
        Service found = visible(caller, service);
        if (!caller.sees(found.team())) {
            throw Refusal.of(
                    Refusal.Kind.FORBIDDEN,
                    "Service '%s' belongs to team '%s'. Use a token of that team.".formatted(service, found.team()));
        }
        return found;
    }

    static Refusal unknown(String service) {
        return Refusal.notFound(
                "There is no service %s that you may see. Register it, or ask its team to share it with yours."
                        .formatted(Refusal.quote(service)));
    }

    public Uni<Void> refresh() {
        return cache.refresh();
    }

    private Uni<Void> load() {
        return store.transaction(session -> session.createSelectionQuery("from ServiceRow", ServiceRow.class)
                        .getResultList()
                        .chain(rows -> {
                            List<Long> missing = rows.stream()
                                    .map(row -> row.current)
                                    .filter(id -> !releases.containsKey(id))
                                    .toList();
                            return missing.isEmpty()
                                    ? Uni.createFrom().item(new Loaded(rows, List.of()))
                                    : session.createSelectionQuery("from ReleaseRow where id in :ids", ReleaseRow.class)
                                            .setParameter("ids", missing)
                                            .getResultList()
                                            .map(found -> new Loaded(rows, found));
                        }))
                .chain(loaded -> Contexts.offload(() -> apply(loaded)))
                .replaceWithVoid();
    }

    private Map<String, Service> apply(Loaded loaded) {
        Map<Long, Release> known = new HashMap<>(releases);
        for (ReleaseRow row : loaded.newReleases()) {
            Release release = row.toRelease();
            // Analysed here, on a worker, so that the first search of a run need not do it on an event loop.
            release.tools().forEach(tool -> tool.terms(row.service, terms));
            known.put(row.id, release);
        }
        Map<Long, Release> current = new HashMap<>();
        Map<String, Service> next = new TreeMap<>();
        for (ServiceRow row : loaded.services()) {
            // A release is missing only if its service was deleted between the two queries.
            if (known.containsKey(row.current)) {
                Release release = Objects.requireNonNull(known.get(row.current));
                current.put(row.current, release);
                next.put(row.name, new Service(row.name, row.team, row.sharedTeams(), release));
            }
        }
        releases = current;
        if (!next.equals(services)) {
            services = Collections.unmodifiableMap(next);
        }
        return services;
    }
}
