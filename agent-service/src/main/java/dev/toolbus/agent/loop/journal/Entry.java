package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A fact in a run's journal; it holds only what is new. {@link JournalFormat} says how this may change. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Entry.Accepted.class, name = "accepted"),
    @JsonSubTypes.Type(value = Entry.Followed.class, name = "followed"),
    @JsonSubTypes.Type(value = Entry.Began.class, name = "began"),
    @JsonSubTypes.Type(value = Entry.AttemptFailed.class, name = "attempt_failed"),
    @JsonSubTypes.Type(value = Entry.AttemptBegan.class, name = "attempt_began"),
    @JsonSubTypes.Type(value = Entry.StepTaken.class, name = "step_taken"),
    @JsonSubTypes.Type(value = Entry.CallHeld.class, name = "call_held"),
    @JsonSubTypes.Type(value = Entry.CallDecided.class, name = "call_decided"),
    @JsonSubTypes.Type(value = Entry.CallSent.class, name = "call_sent"),
    @JsonSubTypes.Type(value = Entry.CallClaimed.class, name = "call_claimed"),
    @JsonSubTypes.Type(value = Entry.RetryPlanned.class, name = "retry_planned"),
    @JsonSubTypes.Type(value = Entry.ChildWaits.class, name = "child_waits"),
    @JsonSubTypes.Type(value = Entry.CallEnded.class, name = "call_ended"),
    @JsonSubTypes.Type(value = Entry.Recovered.class, name = "recovered"),
    @JsonSubTypes.Type(value = Entry.Ended.class, name = "ended")
})
public sealed interface Entry {
    record Accepted(RunStart start) implements Entry {}

    record Followed(UUID runId) implements Entry {}

    record Began() implements Entry {}

    /** A request to a model gave no reply, and another will follow. */
    record AttemptFailed(String error) implements Entry {}

    /** A retry or a fallback. A step's first request to the plan's own model needs no entry. */
    record AttemptBegan(String model) implements Entry {}

    /**
     * The model replied.
     *
     * @param model null for the plan's own
     * @param objection why the text is not taken as the answer, in the words that the model is then told
     */
    record StepTaken(
            Message.Assistant message,
            long inputTokens,
            long outputTokens,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) long cachedInputTokens,
            @Nullable BigDecimal cost,
            @Nullable String model,
            @Nullable String objection)
            implements Entry {
        public Usage usage() {
            return new Usage(inputTokens, cachedInputTokens, outputTokens, cost, 1, 0, 0);
        }
    }

    /** {@code lostAttempt} if the run was waiting for a model. Release 0.1.0 did not say, and its runs read as they did. */
    record Recovered(
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean lostAttempt) implements Entry {}

    /** {@code attempt} is what became of the request to a model that the run was waiting for, if there was one. */
    record Ended(Ending ending, @Nullable AttemptStatus attempt) implements Entry {}

    /** A change of one call of the latest step. Wherever {@code arguments} is null, they stay as they were. */
    sealed interface OfCall extends Entry {
        String callId();
    }

    record CallHeld(String callId, @Nullable ObjectNode arguments) implements OfCall {}

    record CallDecided(
            String callId,
            boolean approved,
            String by,
            @Nullable ObjectNode arguments) implements OfCall {}

    /**
     * The call is on its way, for the first time or again.
     *
     * @param deadline a child run has none but its parent's
     * @param keyOf the earlier call that timed out, whose idempotency key this one carries
     */
    record CallSent(
            String callId,
            @Nullable ObjectNode arguments,
            @Nullable Long deadline,
            @Nullable String keyOf) implements OfCall {}

    record CallClaimed(String callId, String claimId) implements OfCall {}

    record RetryPlanned(String callId, long retryAt, String error) implements OfCall {}

    record ChildWaits(String callId, int sequence, List<WaitingApproval> approvals) implements OfCall {}

    record CallEnded(
            String callId,
            CallStatus status,
            @Nullable JsonNode output,
            @Nullable String error,
            @Nullable Usage childUsage,
            @Nullable StoredOutput stored)
            implements OfCall {

        public static CallEnded withError(String callId, CallStatus status, String error) {
            return new CallEnded(callId, status, null, error, null, null);
        }
    }
}
