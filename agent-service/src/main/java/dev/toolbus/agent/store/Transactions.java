package dev.toolbus.agent.store;

import dev.toolbus.agent.threads.Contexts;
import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.Function;
import org.hibernate.reactive.mutiny.Mutiny;

/**
 * Hibernate Reactive transactions from any thread. Each has a Vert.x context of its own, since Hibernate allows no
 * parallel work on one, and runs to its end even if the caller goes away. The caller resumes on its own context.
 */
@Singleton
public class Transactions {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Vertx vertx;
    private final Mutiny.SessionFactory sessions;

    Transactions(Vertx vertx, Mutiny.SessionFactory sessions) {
        this.vertx = vertx;
        this.sessions = sessions;
    }

    public <T> Uni<T> transaction(Function<Mutiny.Session, Uni<T>> work) {
        Uni<T> outcome = Uni.createFrom().emitter(emitter -> {
            Context own = VertxContext.createNewDuplicatedContext(vertx.getOrCreateContext());
            VertxContextSafetyToggle.setContextSafe(own, true);
            own.runOnContext(ignored -> Uni.createFrom()
                    .deferred(() -> sessions.withTransaction(work))
                    .subscribe()
                    .with(emitter::complete, emitter::fail));
        });
        return Contexts.resumingHere(outcome.ifNoItem().after(PATIENCE).failWith(Outages::database));
    }

    /** Transactions that name the same {@code lock} run one at a time, on whichever replica. */
    public <T> Uni<T> exclusively(String lock, Function<Mutiny.Session, Uni<T>> work) {
        return transaction(session -> session.createNativeQuery(
                        "select 1 from pg_advisory_xact_lock(hashtextextended(?1, 0))", Integer.class)
                .setParameter(1, lock)
                .getSingleResult()
                .chain(() -> work.apply(session)));
    }
}
