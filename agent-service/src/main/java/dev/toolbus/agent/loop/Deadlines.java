package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Unanswered;
import org.jspecify.annotations.Nullable;

/** What time alone does to a run: calls are tried again, calls time out, and the run does. */
public final class Deadlines {
    private Deadlines() {}

    /** When the run next needs an {@link Event.TimePassed}, if ever. */
    public static @Nullable Long next(RunState run) {
        if (run.hasEnded()) {
            return null;
        }
        Long next = Budgets.deadline(run);
        for (Call call : run.latestCalls()) {
            if (call.progress() instanceof Call.Sent sent) {
                next = Budgets.least(next, sent.deadline());
            } else if (call.progress() instanceof Call.BackingOff retry) {
                next = Budgets.least(next, retry.retryAt());
            }
        }
        return next;
    }

    static Verdict check(Transition run, Event.TimePassed passed) {
        if (!run.state().hasEnded() && Budgets.isOutOfTime(run.state(), passed.until())) {
            return Endings.interrupt(run, ExitRules.stopped(run.state(), "timeout"));
        }
        for (Call call : run.state().latestCalls()) {
            if (call.progress() instanceof Call.Sent sent && hasPassed(sent, passed.until())) {
                run.record(timedOut(call, passed.absentServices().contains(String.valueOf(call.service()))));
            } else if (call.progress() instanceof Call.BackingOff retry && passed.until() >= retry.retryAt()) {
                tryAgain(run, call, retry, passed.until());
            }
        }
        return run.changed() ? Verdict.APPLIED : Verdict.LATE;
    }

    private static void tryAgain(Transition run, Call call, Call.BackingOff retry, long until) {
        if (hasPassed(retry.failed(), until)) {
            run.record(Entry.CallEnded.withError(call.id(), CallStatus.FAILED, retry.error()));
        } else {
            run.record(new Entry.CallSent(call.id(), null, retry.failed().deadline(), null));
            run.command(new Command.SendCall(call.id()));
        }
    }

    private static boolean hasPassed(Call.Sent sent, long now) {
        return sent.deadline() != null && now >= sent.deadline();
    }

    private static Entry timedOut(Call call, boolean absent) {
        String what = "The call timed out: %s gave no answer within %d ms."
                .formatted(call.name(), call.knownTool().timeoutMs());
        String alive = absent ? " No instance of the service '%s' is alive.".formatted(call.service()) : "";
        return Unanswered.end(call, CallStatus.TIMED_OUT, what + alive);
    }
}
