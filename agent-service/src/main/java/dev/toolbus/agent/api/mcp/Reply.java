package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCResponse;
import io.modelcontextprotocol.modern.JsonRpc.JSONRPCResponse.JSONRPCError;
import io.modelcontextprotocol.modern.McpSchema.ErrorCodes;
import org.jspecify.annotations.Nullable;

/** A JSON-RPC response as HTTP. */
record Reply(int status, String json) {
    static final Reply ACCEPTED = new Reply(202, "");

    /** The newest revision gives each error a status. */
    static Reply of(JSONRPCResponse response) {
        JSONRPCError error = response.error();
        int status = error == null || error.code() == ErrorCodes.INTERNAL_ERROR
                ? 200
                : error.code() == ErrorCodes.METHOD_NOT_FOUND ? 404 : 400;
        return new Reply(status, Json.storable(response));
    }

    /** A message that cannot be dispatched at all. JSON-RPC wants an id even if that is null. */
    static Reply refusal(@Nullable Object id, JSONRPCError error) {
        ObjectNode response = Json.object().put("jsonrpc", "2.0").putPOJO("id", id);
        return new Reply(400, Json.storable(response.putPOJO("error", error)));
    }
}
