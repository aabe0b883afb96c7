package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.validation.Refusal;
import org.jspecify.annotations.Nullable;

/** {@code arguments} replace those of an approved call; the model reads the {@code reason} for a denial. */
public record ApprovalRequest(
        Choice decision,
        @Nullable ObjectNode arguments,
        @Nullable String reason) {
    private static final int MAX_REASON_LENGTH = 4000;

    public enum Choice {
        @JsonProperty("approve")
        APPROVE,
        @JsonProperty("deny")
        DENY
    }

    public ApprovalRequest {
        if (decision == Choice.DENY && arguments != null) {
            throw Refusal.invalid("arguments", "A denied call does not run. Leave arguments out, or approve it.");
        }
        if (reason != null && reason.length() > MAX_REASON_LENGTH) {
            throw Refusal.invalid(
                    "reason",
                    "reason has %d characters. Give at most %d.".formatted(reason.length(), MAX_REASON_LENGTH));
        }
    }
}
