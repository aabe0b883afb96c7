package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.AttemptListener;
import dev.toolbus.agent.engine.commands.ModelOutcome;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.engine.commands.ReplyListener;
import dev.toolbus.agent.model.http.Connections;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Asks a model for one step. */
@Singleton
public class ModelClient {
    private final Models models;
    private final Connections connections;
    private final LargeBodies largeBodies;

    ModelClient(Models models, Connections connections, LargeBodies largeBodies) {
        this.models = models;
        this.connections = connections;
        this.largeBodies = largeBodies;
    }

    /**
     * Subscribe on an event loop's context: the listeners are called, and the outcome given, on that context. The result
     * never fails. Cancelling it aborts the request and any retry.
     */
    public Uni<ModelOutcome> ask(ModelRequest request, ReplyListener listener, AttemptListener attempts) {
        if (models.exists(request.model())) {
            return askKnown(request, listener, attempts);
        }
        // The run may have come from the replica that has just saved the model.
        return models.refresh().onFailure().recoverWithNull().chain(() -> askKnown(request, listener, attempts));
    }

    /** Empty for an unknown model, and for one without {@code context_tokens}. */
    public OptionalInt contextTokens(String model) {
        Endpoint endpoint = models.endpoint(model);
        Integer tokens = endpoint == null ? null : endpoint.model.contextTokens();
        return tokens == null ? OptionalInt.empty() : OptionalInt.of(tokens);
    }

    private Uni<ModelOutcome> askKnown(ModelRequest request, ReplyListener listener, AttemptListener attempts) {
        Endpoint endpoint = models.endpoint(request.model());
        if (endpoint == null) {
            return Uni.createFrom()
                    .item(new ModelOutcome.Failed(
                            "There is no model " + Refusal.quote(request.model())
                                    + ". An admin adds it with PUT /v1/models/{name}.",
                            false));
        }
        // A fallback that has been deleted since is passed over.
        List<Endpoint> inOrder = Stream.concat(
                        Stream.of(endpoint),
                        endpoint.model.fallbacks().stream()
                                .map(models::endpoint)
                                .filter(Objects::nonNull))
                .toList();
        return Uni.createFrom()
                .deferred(() -> new FallbackChain(
                                inOrder,
                                attempts,
                                (next, standsIn, last) -> RetryingModelCall.ask(
                                        connections,
                                        largeBodies,
                                        new RetryingModelCall.Job(next, request, standsIn, last, listener, attempts)))
                        .ask());
    }
}
