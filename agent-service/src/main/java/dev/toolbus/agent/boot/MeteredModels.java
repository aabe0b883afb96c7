package dev.toolbus.agent.boot;

import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelPort;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.model.ModelClient;
import dev.toolbus.agent.telemetry.Reporter;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import jakarta.inject.Singleton;
import java.util.OptionalInt;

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
    public Future<ModelOutcome> ask(RunState run, ModelRequest request, ReplyListener listener, Future<Void> unwanted) {
        long askedAt = System.currentTimeMillis();
        Promise<ModelOutcome> answer = Promise.promise();
        Cancellable inFlight = client.ask(request, listener).subscribe().with(answer::complete, answer::fail);
        unwanted.onSuccess(ignored -> inFlight.cancel());
        return answer.future().onSuccess(outcome -> reporter.modelAnswered(run, outcome, askedAt));
    }

    @Override
    public OptionalInt contextTokens(String model) {
        return client.contextTokens(model);
    }
}
