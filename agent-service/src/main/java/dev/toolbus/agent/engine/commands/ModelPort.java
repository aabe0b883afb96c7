package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import java.util.OptionalInt;

/** Asks models. */
public interface ModelPort {
    /** Empty if the model's definition does not say. */
    OptionalInt contextTokens(String model);

    /**
     * Retries and falls back as the model's definition allows. Once {@code unwanted} completes, the request is aborted and the answer
     * may never come.
     */
    Future<ModelOutcome> ask(
            RunState run,
            ModelRequest request,
            ReplyListener listener,
            AttemptListener attempts,
            Future<Void> unwanted);
}
