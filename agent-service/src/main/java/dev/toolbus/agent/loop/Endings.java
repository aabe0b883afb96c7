package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.Call;

/** The one way in which a run ends. No call stays open, so the conversation can always go on. */
final class Endings {
    static final String MAY_HAVE_HAPPENED = " The tool had taken the call, so it is unknown whether it happened."
            + " Do not repeat it without checking, and tell the user.";

    private Endings() {}

    static Verdict end(Transition run, Ending ending) {
        if (run.state().hasEnded()) {
            return Verdict.LATE;
        }
        for (Call call : run.state().latestCalls()) {
            if (call.isOpen()) {
                run.record(closed(call, ending));
            }
        }
        run.record(new Entry.Ended(ending));
        tellOthers(run);
        return Verdict.APPLIED;
    }

    /** The commands that outlast a run. */
    static void tellOthers(Transition run) {
        for (Call call : run.state().latestCalls()) {
            if (call.startedChild() && call.status() != CallStatus.SUCCEEDED) {
                run.command(new Command.CancelChild(call.id()));
            }
        }
        run.state().queuedBehind().forEach(queued -> run.command(new Command.WakeNextTurn(queued)));
    }

    /** An {@code idempotent} call is not claimed, and a new call would carry a new key. */
    static String mayStillFinish(Call call) {
        boolean mayAct = call.sentAt() != null && call.knownTool().effect() == Effect.IDEMPOTENT;
        return mayAct ? " It may have taken effect all the same: check before you repeat it." : "";
    }

    private static Entry closed(Call call, Ending ending) {
        boolean timeout = ending.status() == RunStatus.COMPLETED;
        String why = "The run %s before this call had a result."
                .formatted(timeout ? "timed out" : ending.status() == RunStatus.FAILED ? "failed" : "was cancelled");
        if (call.isClaimed()) {
            return Entry.CallEnded.withError(call.id(), CallStatus.UNKNOWN, why + MAY_HAVE_HAPPENED);
        }
        CallStatus status = timeout ? CallStatus.TIMED_OUT : CallStatus.CANCELLED;
        return Entry.CallEnded.withError(call.id(), status, why + mayStillFinish(call));
    }
}
