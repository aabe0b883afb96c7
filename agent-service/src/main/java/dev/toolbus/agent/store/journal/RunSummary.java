package dev.toolbus.agent.store.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.agent.loop.journal.RunStatus;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A run in a list. {@code input} is its beginning only. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record RunSummary(
        UUID id,
        UUID conversationId,
        String agent,
        String team,
        RunStatus status,
        String input,
        Instant createdAt,
        @Nullable Instant finishedAt) {}
