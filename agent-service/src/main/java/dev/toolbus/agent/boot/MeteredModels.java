package dev.toolbus.agent.boot;

import dev.toolbus.agent.engine.commands.AttemptListener;
import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelPort;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.model.ModelClient;
import dev.toolbus.agent.telemetry.Reporter;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Singleton;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Gives the engine the model client, and reports each answer whether or not it is stored: the provider did the work.
 */
@Singleton
class MeteredModels implements ModelPort {
    private final ModelClient client;
    private final Reporter reporter;

    MeteredModels(ModelClient client, Reporter reporter) {
        this.client = client;
        this.reporter = reporter;
    }

    @Override
    public Future<ModelOutcome> ask(
            RunState run,
            ModelRequest request,
            ReplyListener listener,
            AttemptListener attempts,
            Future<Void> unwanted) {
        Meter meter = new Meter(run, attempts);
        Promise<ModelOutcome> answer = Promise.promise();
        Cancellable inFlight = client.ask(request, listener, meter).subscribe().with(answer::complete, answer::fail);
        unwanted.onSuccess(ignored -> inFlight.cancel());
        return answer.future()
                .onSuccess(outcome ->
                        meter.report(outcome instanceof ModelOutcome.Replied replied ? replied.reply() : null));
    }

    @Override
    public OptionalInt contextTokens(String model) {
        return client.contextTokens(model);
    }

    /** Follows which model is being asked, so that one whose failures a fallback hides still shows them. */
    private final class Meter implements AttemptListener {
        private final RunState run;
        private final AttemptListener next;
        private String model;
        private long askedAt = System.currentTimeMillis();
        private boolean asked;

        Meter(RunState run, AttemptListener next) {
            this.run = run;
            this.next = next;
            this.model = run.plan().model();
        }

        @Override
        public void failed(String error) {
            asked = true;
            next.failed(error);
        }

        @Override
        public void began(String other) {
            if (asked && !other.equals(model)) {
                report(null);
                askedAt = System.currentTimeMillis();
            }
            model = other;
            next.began(other);
        }

        void report(@Nullable Reply reply) {
            reporter.modelAnswered(run, model, reply, askedAt);
        }
    }
}
