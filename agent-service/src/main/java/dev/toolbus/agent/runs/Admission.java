package dev.toolbus.agent.runs;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.store.journal.PgRunIndex;
import dev.toolbus.agent.usage.Quotas;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.function.Supplier;

/** The limits on new runs: this replica's memory, the platform's active runs, and the team's runs and tokens. */
@Singleton
class Admission {
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

    private final Quotas quotas;
    private final Engine runs;
    private final PgRunIndex index;
    private final int maxActive;
    private final int maxInMemory;
    private final OpenRunCount ofPlatform;
    private final Map<String, OpenRunCount> ofTeams = new HashMap<>();

    Admission(Quotas quotas, Engine runs, PgRunIndex index, RunConfig config) {
        this.quotas = quotas;
        this.runs = runs;
        this.index = index;
        this.maxActive = config.maxActive();
        this.maxInMemory = config.maxInMemory();
        this.ofPlatform = new OpenRunCount(except -> index.countOpen(null, except));
    }

    /** The run counts against the limits from now, although {@code store} has yet to make it visible. */
    <T> Future<T> admit(NewRun run, UUID id, Supplier<Future<T>> store) {
        String team = run.team();
        if (run.directCall() == null) {
            quotas.admitRun(team);
        }
        if (runs.size() >= maxInMemory) {
            throw full("This replica is working on %d runs (toolbus.runs.max-in-memory).".formatted(maxInMemory));
        }
        Supplier<Future<T>> onPlatform = () -> within(
                ofPlatform, maxActive, id, store, "The platform has its %d active runs (toolbus.runs.max-active).");
        OptionalInt teamLimit = quotas.activeRunLimit(team);
        if (teamLimit.isEmpty()) {
            return onPlatform.get();
        }
        OpenRunCount ofTeam =
                ofTeams.computeIfAbsent(team, name -> new OpenRunCount(except -> index.countOpen(name, except)));
        return within(ofTeam, teamLimit.getAsInt(), id, onPlatform, "Your team has its %d active runs (active_runs).");
    }

    private static <T> Future<T> within(
            OpenRunCount count, int limit, UUID id, Supplier<Future<T>> next, String whenFull) {
        return count.reserve(id, limit)
                .compose(room -> room ? Scheduler.attempt(next) : Future.failedFuture(full(whenFull.formatted(limit))))
                .andThen(outcome -> count.release(id));
    }

    private static Refusal full(String why) {
        return Refusal.overLimit(why + " Try again when one has ended, or cancel one.", RETRY_AFTER);
    }
}
