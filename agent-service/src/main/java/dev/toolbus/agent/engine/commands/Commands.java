package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.logging.Log;
import io.vertx.core.Future;
import jakarta.enterprise.context.ApplicationScoped;

/** Carries out the loop's commands. None is dropped: an outage is waited out, and any other failure ends the run. */
@ApplicationScoped
public class Commands {
    public static final String INTERNAL_ERROR = "The orchestrator met an internal error. Its log has the details.";

    private static final long RETRY_MS = 500;

    private final EngineThread thread;
    private final ModelSteps modelSteps;
    private final CallSender calls;
    private final ChildRuns children;
    private final Turns turns;

    Commands(EngineThread thread, ModelSteps modelSteps, CallSender calls, ChildRuns children, Turns turns) {
        this.thread = thread;
        this.modelSteps = modelSteps;
        this.calls = calls;
        this.children = children;
        this.turns = turns;
    }

    /** Completes when a crash could no longer lose the command. */
    public Future<?> carryOut(RunActor run, Command command) {
        return thread.loop(() -> attemptOrWait(run, command)).recover(failure -> {
            if (Refusal.isGone(failure)) {
                // The other run was deleted, so nobody is left to tell.
                return Future.succeededFuture();
            }
            Log.errorf(
                    failure,
                    "Run %s could not carry out %s",
                    run.id(),
                    command.getClass().getSimpleName());
            return run.deliver(state -> new Event.Broke(INTERNAL_ERROR)).mapEmpty();
        });
    }

    /** True if it met an outage, and is to be tried again. */
    private Future<Boolean> attemptOrWait(RunActor run, Command command) {
        return EngineThread.attempt(() -> attempt(run, command).map(false))
                .recover(failure ->
                        Refusal.isOutage(failure) ? thread.pause(RETRY_MS).map(true) : Future.failedFuture(failure));
    }

    private Future<?> attempt(RunActor run, Command command) {
        if (command instanceof Command.AskModel ask) return modelSteps.ask(run, ask.ask());
        if (command instanceof Command.SendCall send) return calls.send(run, send.callId());
        if (command instanceof Command.CancelChild cancel) return children.cancel(run.state(), cancel.callId());
        if (command instanceof Command.ReportToParent) return children.report(run.state());
        if (command instanceof Command.AwaitTurn) return turns.await(run.id());
        if (command instanceof Command.WakeFollower wake) return turns.await(wake.runId());
        throw new IllegalArgumentException("No way to carry out " + command.getClass());
    }
}
