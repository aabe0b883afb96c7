package dev.toolbus.agent.usage;

import dev.toolbus.agent.access.Directory;
import dev.toolbus.agent.validation.Refusal;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.OptionalInt;

/** A team's limits on runs, answered from memory. */
@Singleton
public class Quotas {
    private final Directory directory;
    private final UsageMeter meter;

    Quotas(Directory directory, UsageMeter meter) {
        this.directory = directory;
        this.meter = meter;
    }

    /** Refuses a new run once the day's tokens are spent. Runs that have begun go on. */
    public void admitRun(String team) {
        Long limit = directory.limits(team).tokensPerDay();
        if (limit != null && meter.tokensToday(team) >= limit) {
            Instant now = Instant.now();
            throw Refusal.overLimit(
                    "Team '%s' has spent its %d tokens for today. Wait until 00:00 UTC, or ask an admin to raise limits.tokens_per_day."
                            .formatted(team, limit),
                    Duration.between(now, now.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(1))));
        }
    }

    public OptionalInt activeRunLimit(String team) {
        Integer limit = directory.limits(team).activeRuns();
        return limit == null ? OptionalInt.empty() : OptionalInt.of(limit);
    }
}
