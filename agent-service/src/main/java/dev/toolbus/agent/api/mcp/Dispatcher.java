package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.agent.validation.StrictJson;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson2.JacksonMcpJsonMapper;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
import io.modelcontextprotocol.modern.JsonRpc;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCRequest;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCResponse;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCResponse.JSONRPCError;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.McpSchema.ErrorCodes;
import io.modelcontextprotocol.modern.server.McpServer;
import io.modelcontextprotocol.modern.server.McpTransportResponse;
import io.modelcontextprotocol.modern.server.feature.ToolsFeature;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** From a message's bytes to its reply. It is made on first use, so a service that nobody asks loads no MCP. */
@ApplicationScoped
@RegisterForReflection(targets = {McpSchema.class, JsonRpc.class})
class Dispatcher {
    /** The run checks the arguments, as it does for every other door. */
    private static final JsonSchemaValidator LEFT_TO_THE_RUN =
            (schema, arguments) -> JsonSchemaValidator.ValidationResponse.asValid("");

    private final McpJsonMapper mapper = new JacksonMcpJsonMapper(Json.MAPPER);
    private final McpSchema.Implementation self;
    private final McpServer server;

    Dispatcher(BusTools tools, @ConfigProperty(name = "quarkus.application.version") String version) {
        this.self = McpSchema.Implementation.builder("toolbus", version).build();
        this.server = McpServer.builder()
                .serverInfo(self)
                .jsonMapper(mapper)
                .feature(ToolsFeature.ofAsync(tools, mapper, LEFT_TO_THE_RUN, 0, McpSchema.CacheScope.PRIVATE))
                .build();
    }

    /** Parses, so call it on a worker. */
    Uni<McpReply> answer(Client client, byte[] body) {
        try {
            JsonNode message = StrictJson.read(body, JsonNode.class);
            return JsonRpc.deserializeMessage(mapper, message.toString()) instanceof JSONRPCRequest request
                    ? answer(client, request, message.path("params"))
                    : Uni.createFrom().item(McpReply.ACCEPTED);
        } catch (Refusal | IOException unreadable) {
            return now(McpReply.refusal(null, new JSONRPCError(ErrorCodes.PARSE_ERROR, unreadable.getMessage())));
        } catch (JsonRpc.InvalidMessageException invalid) {
            String remedy = "Send one JSON-RPC 2.0 object with a method, and no batch.";
            return now(McpReply.refusal(invalid.id(), new JSONRPCError(ErrorCodes.INVALID_REQUEST, remedy)));
        }
    }

    private Uni<McpReply> answer(Client client, JSONRPCRequest request, JsonNode params) {
        try {
            if (!Revisions.usesHandshake(client, request.method(), params)) {
                Revisions.checkMirroredHeaders(client, request.method(), params);
                return dispatch(client, request, true).map(McpReply::of);
            }
        } catch (McpException refused) {
            return now(McpReply.refusal(request.id(), refused.error()));
        }
        return Handshake.answer(request, params, self)
                .map(response -> Uni.createFrom().item(response))
                .orElseGet(() -> dispatch(client, Handshake.upgraded(request, params), false))
                .map(Handshake::downgraded);
    }

    private Uni<JSONRPCResponse> dispatch(Client client, JSONRPCRequest request, boolean mirrors) {
        return Uni.createFrom()
                .completionStage(server.handle(client.context(mirrors), request).toFuture())
                .map(response -> response instanceof McpTransportResponse.Error failed
                        ? failed.response()
                        : ((McpTransportResponse.Result) response).response());
    }

    private static Uni<McpReply> now(McpReply reply) {
        return Uni.createFrom().item(reply);
    }
}
