package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.cluster.DeltaRelay;
import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Prompt;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.model.ModelClient;
import dev.toolbus.agent.model.ModelOutcome;
import dev.toolbus.agent.model.ModelRequest;
import dev.toolbus.agent.model.ReplyListener;
import dev.toolbus.agent.store.journal.JournalReader;
import dev.toolbus.agent.telemetry.Reporter;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Singleton;
import java.util.List;

/** Asks the model for a run's next step, and relays the reply while it arrives. */
@Singleton
class ModelSteps {
    private final ModelClient client;
    private final JournalReader reader;
    private final ToolOffers offers;
    private final DeltaRelay relay;
    private final Reporter reporter;
    private final int maxResultChars;

    ModelSteps(
            ModelClient client,
            JournalReader reader,
            ToolOffers offers,
            DeltaRelay relay,
            Reporter reporter,
            RunConfig config) {
        this.client = client;
        this.reader = reader;
        this.offers = offers;
        this.relay = relay;
        this.reporter = reporter;
        this.maxResultChars = config.maxResultChars();
    }

    /** Completes once the answer is in the run's inbox, or no longer wanted. */
    Future<Void> ask(RunActor run, int ask) {
        List<Message> known = run.asking().history();
        RunStart start = run.state().start();
        Future<List<Message>> history = known != null
                ? Future.succeededFuture(known)
                : reader.history(start.conversationId(), start.turn()).onSuccess(run.asking()::remember);
        return history.compose(
                earlier -> run.state().isAsking(ask) ? request(run, ask, earlier) : Future.succeededFuture());
    }

    private Future<Void> request(RunActor run, int ask, List<Message> history) {
        RunState state = run.state();
        ModelRequest request = new ModelRequest(
                state.plan().model(),
                Prompt.of(state, history, maxResultChars),
                offers.offered(state),
                state.toolChoice(),
                state.plan().parameters());
        long askedAt = System.currentTimeMillis();
        Promise<Void> done = Promise.promise();
        Cancellable inFlight = client.ask(
                        request, new Listener(run, ask, state.milestones().size()))
                .subscribe()
                .with(
                        outcome -> {
                            run.asking().ended();
                            reporter.modelAnswered(state, outcome, askedAt);
                            run.deliver(latest -> event(ask, outcome, latest, history));
                            done.tryComplete();
                        },
                        done::tryFail);
        if (!done.future().isComplete()) {
            run.asking().began(ask, () -> {
                inFlight.cancel();
                done.tryComplete();
            });
        }
        return done.future();
    }

    private static Event event(int ask, ModelOutcome outcome, RunState state, List<Message> history) {
        return outcome instanceof ModelOutcome.Replied replied
                ? new Event.ModelReplied(ask, CallIds.madeUnique(replied.reply(), state, history))
                : new Event.ModelFailed(ask, ((ModelOutcome.Failed) outcome).reason());
    }

    private final class Listener implements ReplyListener {
        private final RunActor run;
        private final int ask;
        private final int anchor;
        private int heard;

        Listener(RunActor run, int ask, int anchor) {
            this.run = run;
            this.ask = ask;
            this.anchor = anchor;
        }

        @Override
        public void text(String text) {
            hear(new Delta.Text(text));
        }

        @Override
        public void call(int index, String name, String argumentsFragment) {
            hear(new Delta.OfCall(index, name, argumentsFragment));
        }

        @Override
        public void restarted() {
            hear(new Delta.Restarted());
        }

        private void hear(Delta delta) {
            run.audience().hear(ask, anchor, heard++, List.of(delta));
            relay.offer(run);
        }
    }
}
