package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.runs.Origin;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Who made the HTTP request that is being served. */
@Singleton
public class Requester {
    private static final String KEY = Caller.class.getName();

    private final CurrentVertxRequest request;

    Requester(CurrentVertxRequest request) {
        this.request = request;
    }

    public Caller caller() {
        return of(request.getCurrent());
    }

    public Origin origin(@Nullable String idempotencyKey) {
        RoutingContext exchange = request.getCurrent();
        return new Origin(of(exchange), idempotencyKey, exchange.request().getHeader("traceparent"));
    }

    public static Caller of(RoutingContext exchange) {
        Caller caller = exchange.get(KEY);
        if (caller == null) {
            throw Refusal.of(Refusal.Kind.UNAUTHENTICATED, "This path takes no token. The API is under /v1.");
        }
        return caller;
    }

    static void set(RoutingContext exchange, Caller caller) {
        exchange.put(KEY, caller);
    }
}
