package dev.toolbus.agent.access;

import dev.toolbus.agent.validation.Bounds;
import org.jspecify.annotations.Nullable;

/** What a team may use. A limit that is absent does not apply. */
public record Limits(
        @Nullable Integer activeRuns,
        @Nullable Integer requestsPerMinute,
        @Nullable Long tokensPerDay) {
    static final Limits NONE = new Limits(null, null, null);

    public Limits {
        Bounds.range("limits.active_runs", activeRuns, 1, Long.MAX_VALUE);
        Bounds.range("limits.requests_per_minute", requestsPerMinute, 1, Long.MAX_VALUE);
        Bounds.range("limits.tokens_per_day", tokensPerDay, 1, Long.MAX_VALUE);
    }
}
