package dev.toolbus.agent.access;

import dev.toolbus.agent.validation.Bounds;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What a team may use. A limit that is absent does not apply. */
public record Limits(
        @Nullable Integer activeRuns,
        @Nullable Integer requestsPerMinute,
        @Nullable Long tokensPerDay,
        @Nullable BigDecimal costPerDay) {
    static final Limits NONE = new Limits(null, null, null, null);

    public Limits {
        Bounds.range("limits.active_runs", activeRuns, 1, Long.MAX_VALUE);
        Bounds.range("limits.requests_per_minute", requestsPerMinute, 1, Long.MAX_VALUE);
        Bounds.range("limits.tokens_per_day", tokensPerDay, 1, Long.MAX_VALUE);
        Bounds.budget("limits.cost_per_day", costPerDay);
    }
}
