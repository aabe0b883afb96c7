package dev.toolbus.agent.engine.room;

import dev.toolbus.agent.engine.Registered;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.function.IntFunction;

/** The team's {@code active_runs} and the platform's {@code max-active}. */
@Singleton
public class OpenRunLimits {
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

    private final Scheduler scheduler;
    private final RunIndex index;
    private final Registered registered;
    private final int maxActive;
    private final OpenRunCount ofPlatform;
    private final Map<String, OpenRunCount> ofTeams = new HashMap<>();

    public OpenRunLimits(Scheduler scheduler, RunIndex index, Registered registered, RunConfig config) {
        this.scheduler = scheduler;
        this.index = index;
        this.registered = registered;
        this.maxActive = config.maxActive();
        this.ofPlatform = new OpenRunCount(scheduler, except -> index.countOpen(null, except));
    }

    /**
     * Tells {@code store} how many of these runs there is room for, and refuses if there is none. They count against
     * the limits until it completes, by when the database has them.
     */
    public <T> Future<T> admit(String team, List<UUID> ids, IntFunction<Future<T>> store) {
        IntFunction<Future<T>> onPlatform = room -> within(
                ofPlatform,
                maxActive,
                ids.subList(0, room),
                store,
                "The platform has its %d active runs (toolbus.runs.max-active).");
        OptionalInt teamLimit = registered.activeRunLimit(team);
        if (teamLimit.isEmpty()) {
            return onPlatform.apply(ids.size());
        }
        OpenRunCount ofTeam = ofTeams.computeIfAbsent(
                team, name -> new OpenRunCount(scheduler, except -> index.countOpen(name, except)));
        return within(ofTeam, teamLimit.getAsInt(), ids, onPlatform, "Your team has its %d active runs (active_runs).");
    }

    private static <T> Future<T> within(
            OpenRunCount count, int limit, List<UUID> ids, IntFunction<Future<T>> next, String whenFull) {
        return count.reserve(ids, limit)
                .compose(room -> {
                    count.release(ids.subList(room, ids.size()));
                    return room > 0 ? next.apply(room) : Future.<T>failedFuture(full(whenFull.formatted(limit)));
                })
                .andThen(outcome -> count.release(ids));
    }

    public static Refusal full(String why) {
        return Refusal.overLimit(why + " Try again when one has ended, or cancel one.", RETRY_AFTER);
    }
}
