package dev.toolbus.agent.threads;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.function.Supplier;

public final class Contexts {
    private Contexts() {}

    /** Does slow or blocking work on a worker thread. */
    public static <T> Uni<T> offload(Supplier<T> work) {
        return resumingHere(Uni.createFrom().item(work).runSubscriptionOn(Infrastructure.getDefaultWorkerPool()));
    }

    /** Delivers the outcome on the subscriber's Vert.x context, if it has one, whichever thread produces it. */
    public static <T> Uni<T> resumingHere(Uni<T> elsewhere) {
        return Uni.createFrom().deferred(() -> {
            Context here = Vertx.currentContext();
            return here == null ? elsewhere : elsewhere.emitOn(task -> here.runOnContext(ignored -> task.run()));
        });
    }
}
