package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.runs.ClientMemory;
import dev.toolbus.agent.runs.JsonParts;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.Priorities;
import java.io.ByteArrayInputStream;
import java.util.concurrent.Executor;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;

/**
 * Takes in a large request body only when its team has room, and has it parsed on a worker thread, where its route
 * then begins too.
 */
@Singleton
public class LargeRequests {
    /** The bytes, their copy, and a part of what they are parsed into. */
    private static final int BYTES_PER_BYTE = 4;

    private static final long RETRY_MS = 25;
    private static final int MAX_ATTEMPTS = 400;

    private final ClientMemory memory;

    LargeRequests(ClientMemory memory) {
        this.memory = memory;
    }

    /** After the check of roles, so that nothing is held for a request that will be refused. */
    @ServerRequestFilter(priority = Priorities.USER + 1)
    public void receive(ResteasyReactiveContainerRequestContext filtered) {
        ResteasyReactiveRequestContext request = (ResteasyReactiveRequestContext) filtered.getServerRequestContext();
        String length = request.serverRequest().getRequestHeader("Content-Length");
        if (length != null && Long.parseLong(length) > JsonParts.SMALL_BYTES) {
            request.suspend();
            awaitRoom(request, BYTES_PER_BYTE * Long.parseLong(length), 1);
        }
    }

    private void awaitRoom(ResteasyReactiveRequestContext request, long bytes, int attempt) {
        RoutingContext exchange = request.serverRequest().unwrap(RoutingContext.class);
        String team = Requester.of(exchange).team();
        if (exchange.response().closed()) {
            request.close();
        } else if (memory.hasRoom(team)) {
            memory.add(team, bytes);
            read(request, exchange.request(), () -> memory.add(team, -bytes));
        } else if (attempt < MAX_ATTEMPTS) {
            exchange.vertx().setTimer(RETRY_MS, timer -> awaitRoom(request, bytes, attempt + 1));
        } else {
            request.resume(ClientMemory.noRoom(team));
        }
    }

    private static void read(ResteasyReactiveRequestContext request, HttpServerRequest http, Runnable release) {
        http.body()
                .onComplete(
                        body -> {
                            request.setInputStream(new ByteArrayInputStream(body.getBytes()));
                            request.resume((Executor) route -> Infrastructure.getDefaultWorkerPool()
                                    .execute(() -> {
                                        try {
                                            route.run();
                                        } finally {
                                            release.run();
                                        }
                                    }));
                        },
                        broken -> {
                            release.run();
                            request.close();
                        });
        request.serverRequest().resumeRequestInput();
    }
}
