package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;

/** Asks models. */
public interface ModelPort {
    /**
     * Retries as the model's definition allows. Once {@code unwanted} completes, the request is aborted and the answer
     * may never come.
     */
    Future<ModelOutcome> ask(RunState run, ModelRequest request, ReplyListener listener, Future<Void> unwanted);
}
