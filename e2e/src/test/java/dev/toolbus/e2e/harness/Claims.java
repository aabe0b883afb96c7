package dev.toolbus.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

public final class Claims {
    private Claims() {}

    public static boolean granted(Api api, JsonNode call, String claimId) {
        ObjectNode claim = call.<ObjectNode>deepCopy().retain("run_id", "tool_call_id", "reply_token");
        return api.post("/v1/claims", claim.put("claim_id", claimId))
                .path("granted")
                .asBoolean();
    }
}
