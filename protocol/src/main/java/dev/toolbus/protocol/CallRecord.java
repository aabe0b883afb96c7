package dev.toolbus.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The value of a record on a service's topic. It may be delivered more than once.
 *
 * @param effect as registered when the run began; an {@code unsafe} call must be claimed before it runs
 * @param replyToken proves that whoever answers or claims has read the call
 */
public record CallRecord(
        String runId,
        String toolCallId,
        String tool,
        int toolVersion,
        @Nullable String effect,
        ObjectNode arguments,
        @Nullable String user,
        String team,
        String idempotencyKey,
        Instant deadline,
        String replyTopic,
        String replyToken) {

    /** Leaves out the token and the arguments, so that the record is safe to log. */
    @Override
    public String toString() {
        return "call %s of run %s".formatted(toolCallId, runId);
    }
}
