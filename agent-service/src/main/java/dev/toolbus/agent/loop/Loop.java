package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Schemas;

/**
 * The agent. A run takes steps: it asks the model, sends the calls that the model made, waits until each has one
 * result, and then either ends or asks again. Any event may come twice, late or out of order.
 */
public final class Loop {
    private final Schemas schemas;
    private final RunLimits limits;

    public Loop(Schemas schemas, RunLimits limits) {
        this.schemas = schemas;
        this.limits = limits;
    }

    /** The first decision of a run. A later turn of a conversation waits for {@link Event.TurnCame}. */
    public Decision accept(Plan plan, RunStart start, long now) {
        Transition run = new Transition(new RunState(plan, start), schemas, limits, now);
        run.record(new Entry.Accepted(start));
        if (start.turn() == 1) {
            Steps.begin(run);
        } else {
            run.command(new Command.AwaitTurn());
        }
        return run.decision(Verdict.APPLIED);
    }

    /** {@code now} is in milliseconds since the epoch. */
    public Decision decide(RunState state, Event event, long now) {
        Transition run = new Transition(state, schemas, limits, now);
        boolean wasCalling = state.isCalling();
        Verdict verdict = react(run, event);
        if (wasCalling && run.changed() && !(event instanceof Event.RoomGranted)) {
            Steps.proceed(run);
        }
        Children.reportChanges(run, state);
        return run.decision(verdict);
    }

    private static Verdict react(Transition run, Event event) {
        if (event instanceof Event.ModelReplied replied) return Steps.take(run, replied);
        if (event instanceof Event.AttemptFailed failed) return Steps.retry(run, failed);
        if (event instanceof Event.AttemptBegan began) return Steps.retry(run, began);
        if (event instanceof Event.ModelFailed failed) return Steps.fail(run, failed);
        if (event instanceof Event.ToolAnswered answered) return Results.answer(run, answered);
        if (event instanceof Event.OutputStored stored) return Results.answer(run, stored);
        if (event instanceof Event.ToolFailed failed) return Results.fail(run, failed);
        if (event instanceof Event.Claimed claimed) return Results.claim(run, claimed);
        if (event instanceof Event.Decided decided) return Approvals.decide(run, decided);
        if (event instanceof Event.ChildReported report) return Children.hear(run, report);
        if (event instanceof Event.RoomGranted room) return Steps.startChildren(run, room);
        if (event instanceof Event.BudgetSpent spent) return Steps.stop(run, spent);
        if (event instanceof Event.TimePassed passed) return Deadlines.check(run, passed);
        if (event instanceof Event.Cancelled) return Endings.interrupt(run, Ending.cancelled());
        if (event instanceof Event.Broke broke) return Endings.interrupt(run, Ending.failed(broke.reason()));
        if (event instanceof Event.Recovered) return Recovery.resume(run);
        if (event instanceof Event.Followed followed) return follow(run, followed);
        if (event instanceof Event.TurnCame) return Steps.begin(run);
        throw new IllegalArgumentException("No rule for " + event.getClass());
    }

    private static Verdict follow(Transition run, Event.Followed followed) {
        if (run.state().hasEnded()) {
            return Verdict.LATE;
        }
        if (run.state().queuedBehind().contains(followed.runId())) {
            return Verdict.REPEATED;
        }
        run.record(new Entry.Followed(followed.runId()));
        return Verdict.APPLIED;
    }
}
