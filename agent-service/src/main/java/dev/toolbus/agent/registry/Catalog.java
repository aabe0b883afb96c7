package dev.toolbus.agent.registry;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.protocol.Topics;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Services and their history, as a caller may see them. */
@Singleton
public class Catalog {
    /** Only the owning team is told whom else a service is shared with. */
    public record ServiceView(
            String name,
            String team,
            @Nullable List<String> sharedWith,
            String topic,
            int release,
            boolean live,
            int instances,

            @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable
            Instant lastSeen,

            List<Tool> tools) {}

    private final Transactions store;
    private final Registry registry;
    private final Liveness liveness;

    Catalog(Transactions store, Registry registry, Liveness liveness) {
        this.store = store;
        this.registry = registry;
        this.liveness = liveness;
    }

    public ServiceView get(Caller caller, String name) {
        return view(caller, registry.visible(caller, name));
    }

    public Page<ServiceView> list(Caller caller, Slice slice) {
        return slice.of(
                registry.services().values().stream()
                        .filter(service -> service.isVisibleTo(caller))
                        .map(service -> view(caller, service)),
                ServiceView::name);
    }

    /** Newest first. */
    public Uni<Page<Release>> releases(Caller caller, String name, Slice slice) {
        boolean own = caller.sees(registry.visible(caller, name).team());
        int before = (int) Math.max(0, Math.min(slice.before(), Integer.MAX_VALUE));
        return store.transaction(session -> session.createSelectionQuery(
                                "from ReleaseRow where service = :service and number < :before order by number desc",
                                ReleaseRow.class)
                        .setParameter("service", name)
                        .setParameter("before", before)
                        .setMaxResults(slice.limit() + 1)
                        .getResultList())
                .chain(rows -> Contexts.offload(() -> slice.page(
                        rows.stream()
                                .map(ReleaseRow::toRelease)
                                .map(release -> own ? release : release.offered())
                                .toList(),
                        release -> "" + release.number())));
    }

    private ServiceView view(Caller caller, Service service) {
        Liveness.Presence presence = liveness.of(service.name());
        return new ServiceView(
                service.name(),
                service.team(),
                caller.sees(service.team()) ? service.sharedWith() : null,
                Topics.calls(service.name()),
                service.release().number(),
                presence.live(),
                presence.instances(),
                presence.lastSeen(),
                caller.sees(service.team()) ? service.release().tools() : service.offered());
    }
}
