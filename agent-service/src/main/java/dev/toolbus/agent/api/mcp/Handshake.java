package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCRequest;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCResponse;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.McpSchema.MetaKeys;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Serves the revisions that begin with {@code initialize}. The library's server for them has one list of tools and no
 * pages, so their requests are put to its newer one. Nothing of the handshake has to be remembered.
 */
final class Handshake {
    static final String INITIALIZE = "initialize";
    static final List<String> REVISIONS = List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");

    private Handshake() {}

    /** For the two methods that the newest revision has dropped. */
    static Optional<JSONRPCResponse> answer(JSONRPCRequest request, JsonNode params, McpSchema.Implementation self) {
        ObjectNode result = Json.object();
        if (request.method().equals(INITIALIZE)) {
            String wanted = params.path("protocolVersion").asText();
            result.put("protocolVersion", REVISIONS.contains(wanted) ? wanted : REVISIONS.get(0));
            result.putObject("capabilities").putObject("tools").put("listChanged", false);
            result.putPOJO("serverInfo", self);
        } else if (!request.method().equals("ping")) {
            return Optional.empty();
        }
        return Optional.of(JSONRPCResponse.result(request.id(), result));
    }

    static JSONRPCRequest upgraded(JSONRPCRequest request, JsonNode written) {
        ObjectNode params = written instanceof ObjectNode given ? given : Json.object();
        ObjectNode meta = params.get("_meta") instanceof ObjectNode given ? given : params.putObject("_meta");
        meta.put(MetaKeys.PROTOCOL_VERSION, McpSchema.LATEST_PROTOCOL_VERSION).putObject(MetaKeys.CLIENT_CAPABILITIES);
        return new JSONRPCRequest(request.method(), request.id(), Json.MAPPER.convertValue(params, Map.class));
    }

    /** These revisions send errors with status 200 too: to their clients a 404 means that the session is over. */
    static McpReply downgraded(JSONRPCResponse response) {
        ObjectNode written = Json.MAPPER.valueToTree(response);
        if (written.get("result") instanceof ObjectNode result) {
            result.remove(List.of("resultType", "ttlMs", "cacheScope"));
        }
        return new McpReply(200, Json.storable(written));
    }
}
