package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Authenticator;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.RequestRates;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.runtime.configuration.MemorySize;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** What every API request passes before its body is read: the token, the team's rate and the size. */
@Singleton
class Gate {
    /** Ahead of Quarkus's own check of the size, which answers with no explanation. */
    private static final int PRIORITY = 100;

    private final Authenticator authenticator;
    private final RequestRates rates;
    private final long maxBody;

    Gate(
            Authenticator authenticator,
            RequestRates rates,
            @ConfigProperty(name = "quarkus.http.limits.max-body-size") MemorySize maxBody) {
        this.authenticator = authenticator;
        this.rates = rates;
        this.maxBody = maxBody.asLongValue();
    }

    void install(@Observes Filters filters) {
        filters.register(this::guard, PRIORITY);
    }

    private void guard(RoutingContext exchange) {
        String path = exchange.normalizedPath();
        if (!path.startsWith("/v1") && !path.startsWith("/openai") && !path.startsWith("/mcp")) {
            exchange.next();
            return;
        }
        authenticator
                .authenticate(exchange.request().getHeader(HttpHeaders.AUTHORIZATION))
                .invoke(caller -> admit(exchange, path, caller))
                .subscribe()
                .with(caller -> exchange.next(), failure -> refuse(exchange, path, failure));
    }

    private void admit(RoutingContext exchange, String path, Caller caller) {
        if (!keepsToolsServing(path)) {
            rates.admit(caller);
        }
        String length = exchange.request().getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length != null && Long.parseLong(length) > maxBody) {
            throw Refusal.of(
                    Refusal.Kind.TOO_LARGE, "The body is %s bytes. Send at most %d.".formatted(length, maxBody));
        }
        Requester.set(exchange, caller);
    }

    /** Other teams' runs depend on claims and heartbeats, so a team's own rate must not hold them up. */
    private static boolean keepsToolsServing(String path) {
        if (path.startsWith("/v1/services/")) {
            return path.startsWith("/instances/", path.indexOf('/', "/v1/services/".length()));
        }
        return path.equals("/v1/claims");
    }

    private static void refuse(RoutingContext exchange, String path, Throwable failure) {
        // The body is read and dropped: a client that is still sending would not see the reply otherwise.
        exchange.request().resume();
        ErrorReply.to(path, failure).sendTo(exchange.response());
    }
}
