package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCResponse;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCResponse.JSONRPCError;
import io.modelcontextprotocol.modern.McpSchema.ErrorCodes;
import org.jspecify.annotations.Nullable;

/** A JSON-RPC response as HTTP. */
record McpReply(int status, String json) {
    static final McpReply ACCEPTED = new McpReply(202, "");

    /** The newest revision gives each error a status. */
    static McpReply of(JSONRPCResponse response) {
        JSONRPCError error = response.error();
        int status = error == null || error.code() == ErrorCodes.INTERNAL_ERROR
                ? 200
                : error.code() == ErrorCodes.METHOD_NOT_FOUND ? 404 : 400;
        return new McpReply(status, Json.storable(response));
    }

    /** A message that cannot be dispatched at all. JSON-RPC wants an id even if that is null. */
    static McpReply refusal(@Nullable Object id, JSONRPCError error) {
        ObjectNode response = Json.object().put("jsonrpc", "2.0").putPOJO("id", id);
        return new McpReply(400, Json.storable(response.putPOJO("error", error)));
    }
}
