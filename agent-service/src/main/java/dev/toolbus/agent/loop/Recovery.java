package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;

/** Gives again every command that a lost replica may not have carried out. */
final class Recovery {
    private Recovery() {}

    static Verdict resume(Transition run) {
        run.record(new Entry.Recovered(run.state().isAsking(run.state().ask())));
        RunState state = run.state();
        if (!state.hasEnded() && state.totals().recoveries() > run.limits().maxRecoveries()) {
            // It may be this run that brings its replicas down.
            return Endings.end(
                    run,
                    Ending.failed(
                            "The run lost its replica %d times in a row without making progress (toolbus.runs.max-recoveries). The orchestrators' logs show why they stopped."
                                    .formatted(state.totals().recoveries())));
        }
        if (state.hasEnded()) {
            Endings.tellOthers(run);
        } else if (state.status() == RunStatus.QUEUED) {
            run.command(new Command.AwaitTurn());
        } else if (state.isAsking(state.ask())) {
            run.command(new Command.AskModel(state.ask()));
        }
        for (Call call : state.latestCalls()) {
            if (call.progress() instanceof Call.Sent && !call.isClaimed()) {
                run.command(new Command.SendCall(call.id()));
            }
        }
        if (state.start().parent() != null) {
            run.command(new Command.ReportToParent());
        }
        return Verdict.APPLIED;
    }
}
