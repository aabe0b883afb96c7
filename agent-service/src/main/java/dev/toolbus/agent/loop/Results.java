package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.StorableJson;
import dev.toolbus.agent.loop.journal.StoredOutput;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.StateValues;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a tool says of a call that was sent. The first result stands, and so does the first claim. */
public final class Results {
    static final int MAX_ATTEMPTS = 10;
    private static final long FIRST_BACKOFF_MS = 100;
    private static final long MAX_BACKOFF_MS = 5000;

    private Results() {}

    /** The open call that a result for that id would end. */
    public static Optional<Call> awaiting(RunState run, String callId) {
        return run.call(callId)
                .filter(call -> call.sentAt() != null)
                .flatMap(call -> call.isOpen() ? Optional.of(call) : repeatOf(run, call));
    }

    /** What becomes of a result that no call awaits. */
    public static Verdict unawaited(RunState run, String callId) {
        Call call = run.call(callId).orElse(null);
        if (call == null || call.sentAt() == null) {
            return Verdict.UNKNOWN;
        }
        boolean answered = call.status() == CallStatus.SUCCEEDED || call.status() == CallStatus.FAILED;
        return answered ? Verdict.REPEATED : Verdict.LATE;
    }

    /** Whether the rules read the call's output, which must then be in the journal however large it is. */
    public static boolean needsOutput(RunState run, Call call) {
        BoundTool tool = call.knownTool();
        return tool.exits() || !tool.outputsToState().isEmpty() || run.start().directCall() != null;
    }

    /** A worker that is still running a call drops a repeat with the same key, so the late result answers that. */
    private static Optional<Call> repeatOf(RunState run, Call ended) {
        return ended.status() != CallStatus.TIMED_OUT
                ? Optional.empty()
                : run.latestCalls().stream()
                        .filter(call -> call.isOpen() && call.keyId().equals(ended.keyId()))
                        .findFirst();
    }

    static Verdict answer(Transition run, Event.ToolAnswered answered) {
        return ifOut(run, answered.callId(), call -> {
            StorableJson.fault(answered.output())
                    .ifPresentOrElse(
                            fault -> run.record(Entry.CallEnded.withError(
                                    call.id(), CallStatus.FAILED, notAccepted("has " + fault))),
                            () -> succeed(run, call, answered.output(), null));
            return Verdict.APPLIED;
        });
    }

    static Verdict answer(Transition run, Event.OutputStored answered) {
        return ifOut(run, answered.callId(), call -> {
            run.record(new Entry.CallEnded(
                    call.id(), CallStatus.SUCCEEDED, StoredOutput.PLACEHOLDER, null, null, answered.stored()));
            return Verdict.APPLIED;
        });
    }

    /** For the model, which must not take the call as undone. {@code why} follows "its result". */
    public static String notAccepted(String why) {
        return "The tool ran, but its result %s.".formatted(why);
    }

    static Verdict fail(Transition run, Event.ToolFailed failed) {
        return ifOut(run, failed.callId(), call -> {
            if (failed.retryable() && !call.id().equals(failed.callId())) {
                return Verdict.LATE;
            }
            if (failed.retryable() && call.progress() instanceof Call.BackingOff) {
                return Verdict.REPEATED;
            }
            Long retryAt = failed.retryable() ? nextAttempt(call, run.now()) : null;
            run.record(
                    retryAt == null
                            ? Entry.CallEnded.withError(call.id(), CallStatus.FAILED, failed.message())
                            : new Entry.RetryPlanned(call.id(), retryAt, failed.message()));
            return Verdict.APPLIED;
        });
    }

    static Verdict claim(Transition run, Event.Claimed claimed) {
        Optional<Call> found = run.state().call(claimed.callId());
        if (found.isEmpty()) {
            return Verdict.UNKNOWN;
        }
        Call.Progress progress = found.get().progress();
        Call.Progress latest = progress instanceof Call.BackingOff retry ? retry.failed() : progress;
        if (!(latest instanceof Call.Sent sent) || (sent.deadline() != null && run.now() >= sent.deadline())) {
            return Verdict.LATE;
        }
        if (sent.claimId() != null) {
            return sent.claimId().equals(claimed.claimId()) ? Verdict.REPEATED : Verdict.LATE;
        }
        run.record(new Entry.CallClaimed(claimed.callId(), claimed.claimId()));
        return Verdict.APPLIED;
    }

    /** An output that would break the state's types fails its call, and the model is told that the tool did run. */
    static void succeed(Transition run, Call call, JsonNode output, @Nullable Usage childUsage) {
        String misfit = StateValues.misfit(run.state(), run.schemas(), call.knownTool(), output)
                .orElse(null);
        CallStatus status = misfit == null ? CallStatus.SUCCEEDED : CallStatus.FAILED;
        run.record(new Entry.CallEnded(call.id(), status, output, misfit, childUsage, null));
    }

    /** Runs the rule only for a call that was sent and has no result yet. */
    static Verdict ifOut(Transition run, String callId, Function<Call, Verdict> rule) {
        return awaiting(run.state(), callId).map(rule).orElseGet(() -> unawaited(run.state(), callId));
    }

    private static @Nullable Long nextAttempt(Call call, long now) {
        if (!(call.progress() instanceof Call.Sent sent) || call.isClaimed() || sent.attempt() >= MAX_ATTEMPTS) {
            return null;
        }
        long retryAt = now + Math.min(FIRST_BACKOFF_MS << (sent.attempt() - 1), MAX_BACKOFF_MS);
        return sent.deadline() != null && retryAt < sent.deadline() ? retryAt : null;
    }
}
