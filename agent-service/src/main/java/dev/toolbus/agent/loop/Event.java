package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.StoredOutput;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.journal.WaitingApproval;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What happens to a run. */
public sealed interface Event {
    /** Every earlier run of the conversation has ended. */
    record TurnCame() implements Event {}

    /** A later run of the conversation waits for this one. */
    record Followed(UUID runId) implements Event {}

    /** {@code ask} is that of the {@link Command.AskModel}; the answer to an earlier one is ignored. */
    record ModelReplied(
            int ask, Reply reply, String model, @Nullable BigDecimal cost) implements Event {}

    /** One request failed, and the model or a fallback will be asked again. */
    record AttemptFailed(int ask, String error) implements Event {}

    record AttemptBegan(int ask, String model) implements Event {}

    record ModelFailed(int ask, String reason) implements Event {}

    record ToolAnswered(String callId, JsonNode output) implements Event {}

    /** A large output has been stored beside the journal. */
    record OutputStored(String callId, StoredOutput stored) implements Event {}

    /** So many more child runs may start. */
    record RoomGranted(int children) implements Event {}

    /** The model was not asked, because a budget that the run shares with others is spent. */
    record BudgetSpent(int ask, String exitReason) implements Event {}

    record ToolFailed(String callId, String message, boolean retryable) implements Event {}

    /** A worker asks for the one permission to run a call. */
    record Claimed(String callId, String claimId) implements Event {}

    /** A person's decision on a held call; {@code arguments} replace the model's. */
    record Decided(
            String callId,
            boolean approved,
            @Nullable ObjectNode arguments,
            @Nullable String reason,
            String by) implements Event {}

    /** Where a child run stands. Of two reports, the one with the higher {@code sequence} is the newer. */
    record ChildReported(
            String callId,
            int sequence,
            List<WaitingApproval> approvals,
            @Nullable Ending ending,
            Usage usage) implements Event {}

    /**
     * A deadline or a retry may be due.
     *
     * @param until no result from before this time waits outside the run. Later deadlines are left to a later event,
     *     however long this one was on its way
     * @param absentServices those of the open calls that have no live instance
     */
    record TimePassed(long until, Set<String> absentServices) implements Event {}

    record Cancelled() implements Event {}

    /** A command cannot be carried out, now or later. */
    record Broke(String reason) implements Event {}

    /** A replica that had commands of this run to carry out is gone. */
    record Recovered() implements Event {}
}
