package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.AttemptStatus;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.Unanswered;
import org.jspecify.annotations.Nullable;

/** The one way in which a run ends. No call stays open, so the conversation can always go on. */
final class Endings {

    private Endings() {}

    static Verdict end(Transition run, Ending ending) {
        return end(run, ending, null);
    }

    /** For what comes from outside, at any moment: a request to the model may be under way. */
    static Verdict interrupt(Transition run, Ending ending) {
        return end(run, ending, run.state().isAsking(run.state().ask()) ? AttemptStatus.CANCELLED : null);
    }

    static Verdict end(Transition run, Ending ending, @Nullable AttemptStatus attempt) {
        if (run.state().hasEnded()) {
            return Verdict.LATE;
        }
        for (Call call : run.state().latestCalls()) {
            if (call.isOpen()) {
                run.record(Unanswered.because(ending, call));
            }
        }
        run.record(new Entry.Ended(Answers.withResult(run, ending), attempt));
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
}
