package dev.toolbus.agent.api.rest;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

class FailureMapper {
    /** Quarkus hands over unknown routes only to a mapper that names their exception. */
    @ServerExceptionMapper({Throwable.class, NotFoundException.class})
    Response map(Throwable failure, RoutingContext exchange) {
        ErrorReply reply = ErrorReply.to(exchange.normalizedPath(), failure);
        Response.ResponseBuilder response = Response.status(reply.status()).entity(reply.body());
        reply.headers().forEach(response::header);
        return response.build();
    }
}
