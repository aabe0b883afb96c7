package dev.toolbus.agent.access;

import dev.toolbus.agent.support.Refusal;
import org.jspecify.annotations.Nullable;

/** What a team may use. A limit that is absent does not apply. */
public record Limits(
        @Nullable Integer activeRuns,
        @Nullable Integer requestsPerMinute,
        @Nullable Long tokensPerDay) {
    static final Limits NONE = new Limits(null, null, null);

    public Limits {
        positive("limits.active_runs", activeRuns);
        positive("limits.requests_per_minute", requestsPerMinute);
        positive("limits.tokens_per_day", tokensPerDay);
    }

    private static void positive(String field, @Nullable Number limit) {
        if (limit != null && limit.longValue() < 1) {
            throw Refusal.invalid(
                    field, "%s is %s; give 1 or more, or leave it out for no limit.".formatted(field, limit));
        }
    }
}
