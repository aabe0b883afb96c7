package dev.toolbus.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

public final class Claims {
    private Claims() {}

    public static boolean granted(Api api, JsonNode call, String claimId) {
        return api.post("/v1/claims", request(call, claimId)).path("granted").asBoolean();
    }

    public static JsonNode request(JsonNode call, String claimId) {
        return call.<ObjectNode>deepCopy()
                .retain("run_id", "tool_call_id", "reply_token")
                .put("claim_id", claimId);
    }
}
