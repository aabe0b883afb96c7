package dev.toolbus.agent.usage;

import dev.toolbus.agent.access.Directory;
import dev.toolbus.agent.access.Limits;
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

    /** Refuses a new run once the day's tokens or money are spent. Runs that have begun go on. */
    public void admitRun(String team) {
        Limits limits = directory.limits(team);
        if (limits.tokensPerDay() != null && meter.spentToday(team).tokens() >= limits.tokensPerDay()) {
            throw spent(team, limits.tokensPerDay() + " tokens", "tokens_per_day");
        }
        if (limits.costPerDay() != null && meter.spentToday(team).cost().compareTo(limits.costPerDay()) >= 0) {
            throw spent(team, "budget of " + limits.costPerDay().toPlainString(), "cost_per_day");
        }
    }

    private static Refusal spent(String team, String what, String limit) {
        Instant now = Instant.now();
        return Refusal.overLimit(
                "Team '%s' has spent its %s for today. Wait until 00:00 UTC, or ask an admin to raise limits.%s."
                        .formatted(team, what, limit),
                Duration.between(now, now.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(1))));
    }

    public OptionalInt activeRunLimit(String team) {
        Integer limit = directory.limits(team).activeRuns();
        return limit == null ? OptionalInt.empty() : OptionalInt.of(limit);
    }
}
