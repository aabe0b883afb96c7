package dev.toolbus.agent.model;

import dev.toolbus.agent.access.AuditLog;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.store.Saved;
import dev.toolbus.agent.store.TableCache;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.arc.All;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The models that agents may use. Reads are answered from memory. */
@Singleton
public class Models {
    private final Transactions store;
    private final Map<Protocol, ModelProtocol> protocols;
    private final TableCache cache;
    private volatile Map<String, Endpoint> endpoints = Map.of();

    Models(Transactions store, @All List<ModelProtocol> protocols, TableCache.Factory caches) {
        this.store = store;
        this.protocols = protocols.stream().collect(Collectors.toMap(ModelProtocol::protocol, protocol -> protocol));
        this.cache = caches.of("toolbus_models", this::load);
    }

    void start(@Observes @Priority(TableCache.STARTUP_PRIORITY) StartupEvent startup) {
        cache.start(Duration.ofSeconds(30));
    }

    public boolean exists(String name) {
        return endpoints.containsKey(name);
    }

    public Optional<Model> find(String name) {
        return Optional.ofNullable(endpoint(name)).map(endpoint -> endpoint.model);
    }

    public boolean hasPrices(String name) {
        Endpoint endpoint = endpoint(name);
        return endpoint != null && endpoint.model.prices() != null;
    }

    public ModelView get(Caller caller, String name) {
        Endpoint endpoint = endpoint(name);
        if (endpoint == null) {
            throw Refusal.notFound("There is no model %s. The models are: %s."
                    .formatted(Refusal.quote(name), Names.list(endpoints.keySet())));
        }
        return ModelView.of(endpoint.model, caller);
    }

    public Page<ModelView> list(Caller caller, Slice slice) {
        return slice.of(endpoints.values().stream().map(each -> ModelView.of(each.model, caller)), ModelView::name);
    }

    public Uni<Saved<ModelView>> put(Caller admin, String name, ModelDefinition definition) {
        return put(admin, name, definition, Set.of());
    }

    /** {@code coming} are the models that are about to be defined too, and so may be its fallbacks. */
    public Uni<Saved<ModelView>> put(Caller admin, String name, ModelDefinition definition, Set<String> coming) {
        Model model = definition.checked(Names.check("name", name));
        for (String fallback : model.fallbacks()) {
            if (!exists(fallback) && !coming.contains(fallback)) {
                throw Refusal.invalid(
                        "fallbacks",
                        "fallbacks names %s, which is not defined. Define it first, or choose from: %s."
                                .formatted(Refusal.quote(fallback), Names.list(endpoints.keySet())));
            }
        }
        return store.exclusively(
                        lock(name),
                        session -> session.find(ModelRow.class, name).chain(found -> {
                            Saved<ModelView> saved = new Saved<>(ModelView.of(model, admin), found == null);
                            if (found != null && found.toModel().equals(model)) {
                                return Uni.createFrom().item(saved);
                            }
                            ModelRow row = found == null ? new ModelRow(name) : found;
                            row.set(model);
                            String action = found == null ? "model.created" : "model.updated";
                            return session.persist(row)
                                    .chain(() ->
                                            AuditLog.record(session, admin, Caller.PLATFORM_TEAM, action, name, ""))
                                    .replaceWith(saved);
                        }))
                .call(cache::refresh);
    }

    /** A run that still needs it fails, and says so. */
    public Uni<Void> delete(Caller admin, String name) {
        get(admin, name);
        return store.exclusively(
                        lock(name),
                        session -> session.createMutationQuery("delete ModelRow where name = :name")
                                .setParameter("name", name)
                                .executeUpdate()
                                .chain(() -> AuditLog.record(
                                        session, admin, Caller.PLATFORM_TEAM, "model.deleted", name, "")))
                .call(cache::refresh);
    }

    @Nullable
    Endpoint endpoint(String name) {
        return endpoints.get(name);
    }

    Uni<Void> refresh() {
        return cache.refresh();
    }

    private Uni<Void> load() {
        return store.transaction(session -> session.createSelectionQuery("from ModelRow", ModelRow.class)
                        .getResultList())
                .invoke(rows -> endpoints = rows.stream().collect(Collectors.toMap(row -> row.name, this::endpointOf)))
                .replaceWithVoid();
    }

    /** An unchanged model keeps what was learnt of its provider. */
    private Endpoint endpointOf(ModelRow row) {
        Model model = row.toModel();
        Endpoint known = endpoint(row.name);
        return known != null && known.model.equals(model) ? known : new Endpoint(model, protocols, System::getenv);
    }

    private static String lock(String name) {
        return "model " + name;
    }
}
