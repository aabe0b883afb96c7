package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.loop.Reply;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** How a request to a model ended, after any retries and fallbacks. */
public sealed interface ModelOutcome {
    /** {@code model} is the name of the one that replied, and {@code cost} is null if that has no prices. */
    record Replied(Reply reply, String model, @Nullable BigDecimal cost) implements ModelOutcome {}

    /**
     * No model replied.
     *
     * @param reason quotes the provider, holds no secret, and becomes the run's error
     * @param outage the fault lies with the provider and not with the request, so another model might reply
     */
    record Failed(String reason, boolean outage) implements ModelOutcome {}
}
