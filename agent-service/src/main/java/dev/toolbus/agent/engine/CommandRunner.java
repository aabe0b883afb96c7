package dev.toolbus.agent.engine;

import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One run's commands in hand. None is dropped: an outage is waited out, and any other failure ends the run. */
final class CommandRunner implements Inbox {
    static final String INTERNAL_ERROR = "The orchestrator met an internal error. Its log has the details.";
    private static final Logger LOG = Logger.getLogger(CommandRunner.class);
    private static final long RETRY_MS = 500;

    private final RunActor run;
    private final Engine engine;
    private int inHand;
    private int ask;
    private @Nullable Promise<Void> askSuperseded;

    CommandRunner(RunActor run, Engine engine) {
        this.run = run;
        this.engine = engine;
    }

    Future<?> carryOut(Command command) {
        inHand++;
        return engine.scheduler
                .<Void>waitOutOutage(
                        RETRY_MS,
                        () -> run.hasGivenUp()
                                ? Future.succeededFuture()
                                : engine.commands
                                        .carryOut(command, run.state(), this)
                                        .mapEmpty())
                .recover(failure -> failRun(command, failure))
                .andThen(done -> inHand--);
    }

    private Future<Void> failRun(Command command, Throwable failure) {
        if (Refusal.isGone(failure) || run.hasGivenUp()) {
            // The other run was deleted, so nobody is left to tell. Or this one is left to its recovery.
            return Future.succeededFuture();
        }
        LOG.errorf(
                failure,
                "Run %s could not carry out %s",
                run.id(),
                command.getClass().getSimpleName());
        return deliver(state -> new Event.Broke(INTERNAL_ERROR)).mapEmpty();
    }

    boolean isBusy() {
        return inHand > 0;
    }

    boolean isAsking() {
        return askSuperseded != null;
    }

    /** The answer is stored, or the run was cancelled, timed out or recovered elsewhere. */
    void stopAskingUnlessWanted(RunState state) {
        if (!state.isAsking(ask)) {
            stopAsking();
        }
    }

    void stopAsking() {
        Promise<Void> superseded = askSuperseded;
        askSuperseded = null;
        if (superseded != null) {
            superseded.complete();
        }
    }

    @Override
    public Future<Void> superseded(int which) {
        if (!run.state().isAsking(which)) {
            return Future.succeededFuture();
        }
        stopAsking();
        ask = which;
        askSuperseded = Promise.promise();
        return askSuperseded.future();
    }

    @Override
    public Future<Outcome> deliver(Function<RunState, Event> event, boolean heavy) {
        return run.hasGivenUp()
                ? Future.failedFuture(Engine.noSuchRun(run.id().toString()))
                : run.deliver(event, heavy);
    }

    @Override
    public Future<Outcome> deliverTo(UUID runId, Event event) {
        RunActor other = engine.actor(runId);
        if (run.memory().isOverdraft()) {
            other.memory().force();
        }
        return other.deliver(state -> event, false).recover(CommandRunner::waitForOther);
    }

    /** A run that has ended needs no more news, and one that has not may yet be read or be cancelled. */
    private static <T> Future<T> waitForOther(Throwable failure) {
        if (failure instanceof UnreadableRun other && other.facts().endedAt() != null) {
            return Future.failedFuture(Engine.noSuchRun(other.facts().id().toString()));
        }
        return Future.failedFuture(
                UnreadableRun.orNoRoom(failure) ? Refusal.unavailable(String.valueOf(failure.getMessage())) : failure);
    }

    @Override
    public Future<Void> cancel(UUID runId) {
        return engine.cancel(runId).mapEmpty();
    }

    @Override
    public Future<Void> create(Plan plan, RunStart start) {
        return engine.create(plan, start, null, null).mapEmpty();
    }

    @Override
    public void relay(int which, int anchor, int index, Delta delta) {
        run.subscribers().hear(which, anchor, index, List.of(delta));
        engine.heardDelta(run);
    }
}
