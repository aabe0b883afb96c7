package dev.toolbus.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/** The value of a record on a call's reply topic: a failure if it has an {@code error}, otherwise the output. */
public record ResultRecord(
        String runId,
        String toolCallId,
        String replyToken,
        @Nullable JsonNode output,
        @Nullable Failure error) {

    /** The largest encoded result. A larger one ends its call as failed. */
    public static final int MAX_BYTES = 1024 * 1024;

    /** The model reads {@code message}. */
    public record Failure(String message, boolean retryable) {}

    public static ResultRecord success(CallRecord call, JsonNode output) {
        return new ResultRecord(call.runId(), call.toolCallId(), call.replyToken(), output, null);
    }

    public static ResultRecord failure(CallRecord call, String message, boolean retryable) {
        return new ResultRecord(
                call.runId(), call.toolCallId(), call.replyToken(), null, new Failure(message, retryable));
    }

    /** Leaves out the token and the output, so that the record is safe to log. */
    @Override
    public String toString() {
        return "result of call %s of run %s".formatted(toolCallId, runId);
    }
}
