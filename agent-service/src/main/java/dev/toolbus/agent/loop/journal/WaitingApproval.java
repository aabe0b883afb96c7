package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A held call as the runs above it see it. This is a stored format.
 *
 * @param id names it in the run that lists it
 * @param runId with {@code callId}, where the decision must go
 */
public record WaitingApproval(
        String id, UUID runId, String callId, @Nullable String service, String name, ObjectNode arguments, long since) {

    public WaitingApproval knownAs(String otherId) {
        return new WaitingApproval(otherId, runId, callId, service, name, arguments, since);
    }

    public boolean isSameCall(WaitingApproval other) {
        return runId.equals(other.runId) && callId.equals(other.callId);
    }
}
