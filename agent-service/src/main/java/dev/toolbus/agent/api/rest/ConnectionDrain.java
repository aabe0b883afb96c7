package dev.toolbus.agent.api.rest;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Context;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.Map;

/**
 * Moves clients off a stopping replica. A load balancer routes only new connections, so a client that kept its own
 * would be refused again and again. No reply under way is cut short.
 */
@Singleton
class ConnectionDrain {
    /** Ahead of every filter that may answer. */
    private static final int PRIORITY = 1000;

    private static final long NO_ERROR = 0;

    /** It must not refer to its connection, which could then never be collected. */
    private static final class Use {
        final Context eventLoop;
        final boolean http2;
        volatile boolean replying;

        Use(RoutingContext first) {
            eventLoop = VertxContext.getRootContext(first.vertx().getOrCreateContext());
            http2 = first.request().version() == HttpVersion.HTTP_2;
        }
    }

    /** The keys are weak because a connection takes only one close handler, which is not ours to replace. */
    private final Map<HttpConnection, Use> connections =
            Caffeine.newBuilder().weakKeys().<HttpConnection, Use>build().asMap();

    private volatile boolean stopping;

    void install(@Observes Filters filters) {
        filters.register(this::track, PRIORITY);
    }

    /** Before the replica begins to refuse runs. */
    void start(@Observes @Priority(Interceptor.Priority.APPLICATION) ShutdownDelayInitiatedEvent shutdown) {
        stopping = true;
        connections.forEach((connection, use) -> use.eventLoop.runOnContext(now -> {
            if (use.http2) {
                connection.goAway(NO_ERROR);
            } else if (!use.replying) {
                // A pool could otherwise send a request, and then its retry, on two of these.
                connection.close();
            }
        }));
    }

    void track(RoutingContext exchange) {
        HttpServerRequest request = exchange.request();
        Use use = connections.computeIfAbsent(request.connection(), connection -> new Use(exchange));
        if (!use.http2) {
            closeAfterReplyIfStopping(exchange, use);
        } else if (stopping) {
            request.connection().goAway(NO_ERROR);
        }
        exchange.next();
    }

    private void closeAfterReplyIfStopping(RoutingContext exchange, Use use) {
        use.replying = true;
        exchange.addHeadersEndHandler(headers -> {
            if (stopping) {
                exchange.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
            }
        });
        exchange.addBodyEndHandler(body -> {
            use.replying = false;
            // A stream may have sent its headers before the stop. A client that is still sending would lose the reply.
            if (stopping && exchange.request().isEnded()) {
                exchange.request().connection().close();
            }
        });
    }
}
