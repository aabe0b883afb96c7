package dev.toolbus.agent.api.rest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.runs.ClientMemory;
import dev.toolbus.agent.runs.JsonParts;
import dev.toolbus.agent.validation.StrictJson;
import dev.toolbus.protocol.Json;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ServerMessageBodyWriter;
import org.jboss.resteasy.reactive.server.spi.ServerRequestContext;

/** The API's own JSON rules. Quarkus's shared mapper is left as it is, since other extensions rely on it. */
final class JsonBodies {
    private JsonBodies() {}

    /** Whatever the Content-Type says, because {@code curl -d} calls its JSON a form. */
    @Provider
    @Consumes({MediaType.APPLICATION_JSON, MediaType.WILDCARD})
    public static class In implements MessageBodyReader<Object> {
        @Override
        public boolean isReadable(Class<?> type, Type generic, Annotation[] annotations, MediaType mediaType) {
            return type.isRecord() || JsonNode.class.isAssignableFrom(type);
        }

        @Override
        public Object readFrom(
                Class<Object> type,
                Type generic,
                Annotation[] annotations,
                MediaType mediaType,
                MultivaluedMap<String, String> headers,
                InputStream body)
                throws IOException {
            return StrictJson.read(body.readAllBytes(), type);
        }
    }

    @Provider
    @Produces(MediaType.APPLICATION_JSON)
    public static class Out extends ServerMessageBodyWriter.AllWriteableMessageBodyWriter {
        private final ClientMemory memory;

        Out(ClientMemory memory) {
            this.memory = memory;
        }

        @Override
        public void writeResponse(Object value, Type generic, ServerRequestContext request) {
            if (value instanceof String || value instanceof byte[]) {
                request.serverResponse().end(encode(value));
                return;
            }
            JsonParts small = JsonParts.ifSmall("", value, "").orElse(null);
            Buffer whole = small == null ? null : small.pollWhole();
            if (whole != null) {
                request.serverResponse().end(whole.getBytes());
                return;
            }
            RoutingContext exchange =
                    ((ResteasyReactiveRequestContext) request).serverRequest().unwrap(RoutingContext.class);
            Vertx.currentContext().runOnContext(ignored -> writeInParts(value, exchange));
        }

        /** A read can be refused while its team's earlier replies wait for their clients. */
        private void writeInParts(Object value, RoutingContext exchange) {
            String team = Requester.of(exchange).team();
            boolean owed = !exchange.request().method().name().equals("GET");
            memory.write(team, owed, () -> JsonParts.of("", value, ""))
                    .map(made -> made.orElseThrow(() -> ClientMemory.noRoom(team)))
                    .subscribe()
                    .with(
                            parts -> {
                                if (!exchange.response().closed()) {
                                    exchange.response().setChunked(true);
                                }
                                PacedReply reply =
                                        new PacedReply(Vertx.currentContext(), exchange.response(), memory, team);
                                reply.writeCounted(parts, reply::end);
                            },
                            failure -> ErrorReply.to(exchange.normalizedPath(), failure)
                                    .sendTo(exchange.response()));
        }

        @Override
        public void writeTo(
                Object value,
                Class<?> type,
                Type generic,
                Annotation[] annotations,
                MediaType mediaType,
                MultivaluedMap<String, Object> headers,
                OutputStream body)
                throws IOException {
            body.write(encode(value));
        }

        /** Bytes and strings are JSON already. */
        private static byte[] encode(Object value) {
            if (value instanceof String json) {
                return json.getBytes(StandardCharsets.UTF_8);
            }
            return value instanceof byte[] json ? json : Json.bytes(value);
        }
    }
}
