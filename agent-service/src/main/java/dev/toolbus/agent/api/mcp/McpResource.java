package dev.toolbus.agent.api.mcp;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.api.rest.Allowed;
import dev.toolbus.agent.api.rest.ConsoleLinks;
import dev.toolbus.agent.api.rest.EventStream;
import dev.toolbus.agent.api.rest.Requester;
import dev.toolbus.agent.threads.Contexts;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/mcp")
@Tag(name = "MCP")
@NonBlocking
public class McpResource {
    /** A reply that takes longer becomes an event stream, whose keep-alives hold the connection open. */
    private static final Duration QUICK = Duration.ofSeconds(5);

    private final Requester requester;
    private final ConsoleLinks links;
    private final Dispatcher dispatcher;

    McpResource(Requester requester, ConsoleLinks links, Dispatcher dispatcher) {
        this.requester = requester;
        this.links = links;
        this.dispatcher = dispatcher;
    }

    @POST
    @Produces({MediaType.APPLICATION_JSON, MediaType.SERVER_SENT_EVENTS})
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Send one MCP message over Streamable HTTP, to list or call the tools that you may use")
    @RequestBody(
            description = "A JSON-RPC request or notification.",
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)))
    @APIResponse(
            responseCode = "200",
            description = "The JSON-RPC response; if it is slow, as an event.",
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)),
                @Content(mediaType = MediaType.SERVER_SENT_EVENTS, schema = @Schema(type = SchemaType.OBJECT))
            })
    @APIResponse(responseCode = "202", description = "A notification was received.")
    public Uni<Response> sendMcpMessage(HttpServerRequest request, byte @Nullable [] body) {
        Client client = new Client(requester.origin(null), links.console(), request.headers());
        byte[] message = body == null ? new byte[0] : body;
        Uni<McpReply> reply = Contexts.offload(() -> dispatcher.answer(client, message))
                .chain(answering -> answering)
                .memoize()
                .indefinitely();
        Uni<Response> plain = reply.map(McpResource::plain);
        return client.takesEvents() ? plain.ifNoItem().after(QUICK).recoverWithItem(() -> streamed(reply)) : plain;
    }

    private static Response plain(McpReply reply) {
        Response.ResponseBuilder response = Response.status(reply.status());
        return reply.json().isEmpty()
                ? response.build()
                : response.type(MediaType.APPLICATION_JSON_TYPE)
                        .entity(reply.json())
                        .build();
    }

    private static Response streamed(Uni<McpReply> reply) {
        return new EventStream(reply.map(late -> EventStream.Frame.ofText("message", late.json()))
                        .toMulti())
                .response();
    }
}
