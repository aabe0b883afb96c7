package dev.toolbus.agent.support;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;

public final class Contexts {
    private Contexts() {}

    /** Delivers the outcome on the subscriber's Vert.x context, if it has one, whichever thread produces it. */
    public static <T> Uni<T> resumingHere(Uni<T> elsewhere) {
        return Uni.createFrom().deferred(() -> {
            Context here = Vertx.currentContext();
            return here == null ? elsewhere : elsewhere.emitOn(task -> here.runOnContext(ignored -> task.run()));
        });
    }
}
