package dev.toolbus.agent.registry;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.bus.TopicAdmin;
import dev.toolbus.agent.registry.ServiceChange.Candidate;
import dev.toolbus.agent.store.Saved;
import dev.toolbus.agent.store.Transactions;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Releases services. A PUT says which definition is to be current. An instance only says which one it runs, and the
 * newest release with a live instance is current: so a rolling update does not flap, and a rollback needs no request.
 */
@Singleton
public class Services {
    public static final Duration HEARTBEAT = InstanceTable.HEARTBEAT;

    /** No dots, because Kafka treats '.' and '_' in a topic's name as the same. */
    public static final String NAME_FORM = "^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$";

    private static final Pattern NAME = Pattern.compile(NAME_FORM);
    private static final Pattern INSTANCE_ID = Pattern.compile("[A-Za-z0-9_.:-]{1,128}");
    private static final int MAX_PER_TEAM = 1000;

    private final Transactions store;
    private final Registry registry;
    private final Liveness liveness;
    private final TopicAdmin topics;
    private final Dependents dependents;

    Services(Transactions store, Registry registry, Liveness liveness, TopicAdmin topics, Dependents dependents) {
        this.store = store;
        this.registry = registry;
        this.liveness = liveness;
        this.topics = topics;
        this.dependents = dependents;
    }

    public Uni<Saved<Registration>> put(Caller caller, String name, ServiceDefinition definition, boolean force) {
        return release(
                caller,
                name,
                definition,
                (change, draft) -> change.consider(draft, dependents.of(name))
                        .invoke(candidate -> permit(name, candidate, force))
                        .call(change::store)
                        .call(change::pin)
                        .call(() -> change.share(draft.sharedWith()))
                        .map(candidate -> new Saved<>(describe(name, candidate), change.isNew())));
    }

    /** Answers as {@link #put} would, and changes nothing. */
    public Uni<Registration> dryRun(Caller caller, String name, ServiceDefinition definition, boolean force) {
        return prepare(caller, name, definition)
                .chain(draft -> change(caller, name, change -> change.consider(draft, dependents.of(name))))
                .invoke(candidate -> permit(name, candidate, force))
                .map(candidate -> describe(name, candidate));
    }

    /** A definition that was released before is never refused: its instance may be restarting, or a rollback. */
    public Uni<Registration> register(
            Caller caller, String name, String instance, ServiceDefinition definition, boolean force) {
        checkInstance(instance);
        return release(
                        caller,
                        name,
                        definition,
                        (change, draft) -> change.consider(draft, dependents.of(name))
                                .invoke(candidate -> permit(name, candidate, force || candidate.known()))
                                .call(change::store)
                                .invoke(change::unpinFor)
                                .call(candidate -> change.instances().join(instance, candidate.row().id))
                                .call(change::settle)
                                .call(candidate ->
                                        change.share(change.isCurrent(candidate) ? draft.sharedWith() : null))
                                .map(candidate -> describe(name, candidate)))
                .call(liveness::refresh);
    }

    public Uni<Void> heartbeat(Caller caller, String name, String instance, int release) {
        checkInstance(instance);
        return changeExisting(
                caller,
                name,
                change -> change.instances()
                        .beat(instance, release)
                        .onItem()
                        .ifNull()
                        .failWith(() -> Refusal.notFound(
                                "Instance '%s' is not registered with release %d of '%s'. Register again."
                                        .formatted(instance, release, name)))
                        // After an outage the others have not reported yet, and only look dead.
                        .chain(lately ->
                                lately ? change.settle() : Uni.createFrom().voidItem()));
    }

    public Uni<Void> leave(Caller caller, String name, String instance) {
        checkInstance(instance);
        return changeExisting(
                        caller,
                        name,
                        change -> change.instances().leave(instance).chain(change::settle))
                .call(registry::refresh)
                .call(liveness::refresh);
    }

    /** The topic goes first, so that whoever takes the name next can never read this service's calls. */
    public Uni<Void> delete(Caller caller, String name) {
        registry.owned(caller, name);
        List<String> agents = dependents.of(name).stream()
                .map(Dependents.Use::agent)
                .distinct()
                .toList();
        if (!agents.isEmpty()) {
            throw Refusal.conflict(
                    "Service '%s' is used by agents: %s. Take it out of them, or stop sharing it with their teams."
                            .formatted(name, Names.list(agents)));
        }
        return topics.delete(name)
                .chain(() -> changeExisting(caller, name, ServiceChange::delete))
                .call(registry::refresh)
                .call(liveness::refresh);
    }

    /** The topic comes first, so that a service is never registered without one. */
    private <T> Uni<T> release(
            Caller caller, String name, ServiceDefinition definition, BiFunction<ServiceChange, Draft, Uni<T>> work) {
        return prepare(caller, name, definition)
                .call(() -> topics.create(name))
                .chain(draft -> change(caller, name, change -> work.apply(change, draft)))
                .call(registry::refresh);
    }

    private Uni<Draft> prepare(Caller caller, String name, ServiceDefinition definition) {
        if (!NAME.matcher(name).matches()) {
            throw Refusal.invalid(
                    "service",
                    "%s is not a valid service name. Use 1 to 64 letters, digits, '_' or '-', starting with a letter or digit."
                            .formatted(Refusal.quote(name)));
        }
        Service existing = registry.services().get(name);
        if (existing == null) {
            checkRoom(caller.team());
        } else if (existing.isVisibleTo(caller)) {
            registry.owned(caller, name);
        } else {
            throw ServiceChange.nameTaken(name);
        }
        return Contexts.offload(definition::check);
    }

    private void checkRoom(String team) {
        long owned = registry.services().values().stream()
                .filter(service -> service.team().equals(team))
                .count();
        if (owned >= MAX_PER_TEAM) {
            throw Refusal.conflict("Team '%s' has %d services, the limit. Delete some.".formatted(team, MAX_PER_TEAM));
        }
    }

    private <T> Uni<T> change(Caller caller, String name, Function<ServiceChange, Uni<T>> work) {
        return store.exclusively(
                ServiceRow.lock(name),
                session -> ServiceChange.open(session, caller, name).chain(work::apply));
    }

    private Uni<Void> changeExisting(Caller caller, String name, Function<ServiceChange, Uni<Void>> work) {
        registry.owned(caller, name);
        return change(
                caller,
                name,
                change -> change.isNew() ? Uni.createFrom().failure(Registry.unknown(name)) : work.apply(change));
    }

    private static void permit(String name, Candidate candidate, boolean force) {
        if (!force && !candidate.compatibility().breaks().isEmpty()) {
            throw candidate.compatibility().asRefusal(name);
        }
    }

    private static Registration describe(String name, Candidate candidate) {
        return Registration.of(name, candidate.release(), candidate.compatibility());
    }

    private static void checkInstance(String instance) {
        if (!INSTANCE_ID.matcher(instance).matches()) {
            throw Refusal.invalid(
                    "instance_id",
                    "instance_id is %s; use 1 to 128 letters, digits, '_', '-', '.' or ':'."
                            .formatted(Refusal.quote(instance)));
        }
    }
}
