package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.RunStatus;

/** How a call ends when no result will be waited for, and what the model is then told of its effect. */
public final class Unanswered {
    private Unanswered() {}

    /** A claimed call may have happened, whatever {@code status} it would otherwise get. */
    public static Entry.CallEnded end(Call call, CallStatus status, String why) {
        if (call.isClaimed()) {
            return Entry.CallEnded.withError(
                    call.id(),
                    CallStatus.UNKNOWN,
                    why + " The tool had taken the call, so it is unknown whether it happened."
                            + " Do not repeat it without checking, and tell the user.");
        }
        // An idempotent call is not claimed, and only an identical call of the same run would carry its key.
        boolean mayAct = call.sentAt() != null && call.knownTool().effect() == Effect.IDEMPOTENT;
        String advice = mayAct ? " It may have taken effect all the same: check before you repeat it." : "";
        return Entry.CallEnded.withError(call.id(), status, why + advice);
    }

    public static Entry.CallEnded because(Ending ending, Call call) {
        boolean timeout = ending.status() == RunStatus.COMPLETED;
        String why = "The run %s before this call had a result."
                .formatted(timeout ? "timed out" : ending.status() == RunStatus.FAILED ? "failed" : "was cancelled");
        return end(call, timeout ? CallStatus.TIMED_OUT : CallStatus.CANCELLED, why);
    }
}
