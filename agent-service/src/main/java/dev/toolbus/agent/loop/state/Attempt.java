package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.AttemptStatus;
import dev.toolbus.agent.loop.journal.Usage;
import org.jspecify.annotations.Nullable;

/**
 * One request to a model.
 *
 * @param step the step that it was made for, from 1
 * @param usage nothing unless it succeeded, since providers report none for a reply that breaks off
 * @param error why it failed, or why its reply was not taken as the answer
 */
public record Attempt(
        int step,
        String model,
        AttemptStatus status,
        long startedAt,
        @Nullable Long endedAt,
        Usage usage,
        @Nullable String error) {}
