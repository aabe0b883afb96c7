package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.Journal;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Singleton;
import java.util.List;

/** Asks the model for a run's next step, and relays the reply while it arrives. */
@Singleton
public class AskModel {
    private final ModelPort models;
    private final Journal journal;
    private final Registered registered;

    private final int maxResultChars;

    public AskModel(ModelPort models, Journal journal, Registered registered, RunConfig config) {
        this.models = models;
        this.journal = journal;
        this.registered = registered;

        this.maxResultChars = config.maxResultChars();
    }

    /** Completes once the answer is in the run's inbox, or no longer wanted. */
    Future<?> ask(int ask, RunState run, Inbox inbox) {
        Future<Void> superseded = inbox.superseded(ask);
        Future<Void> answered = journal.history(
                        run.start().conversationId(), run.start().turn())
                .compose(history ->
                        superseded.isComplete() ? superseded : request(ask, run, history, inbox, superseded));
        Promise<Void> done = Promise.promise();
        superseded.onSuccess(done::tryComplete);
        answered.onComplete(done::tryComplete, done::tryFail);
        return done.future();
    }

    private Future<Void> request(int ask, RunState run, List<Message> history, Inbox inbox, Future<Void> superseded) {
        ModelRequest request = new ModelRequest(
                run.plan().model(),
                Prompt.of(run, history, maxResultChars),
                registered.offered(run),
                run.toolChoice(),
                run.plan().parameters());
        return models.ask(
                        run,
                        request,
                        new DeltaListener(inbox, ask, run.milestones().size()),
                        superseded)
                .onSuccess(outcome -> inbox.deliver(latest -> event(ask, outcome, latest, history)))
                .mapEmpty();
    }

    private static Event event(int ask, ModelOutcome outcome, RunState run, List<Message> history) {
        return outcome instanceof ModelOutcome.Replied replied
                ? new Event.ModelReplied(ask, CallIds.madeUnique(replied.reply(), run, history))
                : new Event.ModelFailed(ask, ((ModelOutcome.Failed) outcome).reason());
    }
}
