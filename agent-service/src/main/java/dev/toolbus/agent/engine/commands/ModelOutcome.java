package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.loop.Reply;

/** How a request to a model ended, after any retries. */
public sealed interface ModelOutcome {
    record Replied(Reply reply) implements ModelOutcome {}

    /** {@code reason} quotes the provider, holds no secret, and becomes the run's error. */
    record Failed(String reason) implements ModelOutcome {}
}
