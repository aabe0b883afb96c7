package dev.toolbus.agent.engine.room;

import dev.toolbus.agent.engine.Scheduler;
import io.vertx.core.Future;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;

/**
 * How many more runs there is room for under a limit. Far below it, a recent count answers; near it, the database
 * is asked each time. Replicas do not see each other's reservations, so together they may pass it by a few.
 */
final class OpenRunCount {
    private static final int NEAR = 100;
    private static final long FRESH_MS = 1000;
    /** A refusal is repeated for this many times as long as its count took, so refusing stays cheap. */
    private static final int REFUSAL_FACTOR = 5;

    private static final long SLOW_COUNT_MS = 10;

    private final Scheduler scheduler;
    private final Function<Collection<UUID>, Future<Long>> countExcept;
    private final Set<UUID> reserved = new HashSet<>();
    private long estimate;
    private long countedAt;
    private long fullUntil;

    OpenRunCount(Scheduler scheduler, Function<Collection<UUID>, Future<Long>> countExcept) {
        this.scheduler = scheduler;
        this.countExcept = countExcept;
    }

    /**
     * Gives how many of them fit. Whatever the answer, {@link #release} must follow, once they are stored or given up.
     */
    Future<Integer> reserve(List<UUID> ids, int limit) {
        long now = scheduler.now();
        if (now < fullUntil && estimate >= limit) {
            return Future.succeededFuture(0);
        }
        boolean near = countedAt == 0 || estimate + NEAR + ids.size() > limit;
        Future<Long> counted = near || now - countedAt > FRESH_MS ? count(now) : Future.succeededFuture(estimate);
        reserved.addAll(ids);
        estimate += ids.size();
        return near
                ? counted.map(open -> (int) Math.max(0, Math.min(ids.size(), limit - open)))
                : Future.succeededFuture(ids.size());
    }

    void release(List<UUID> ids) {
        ids.forEach(reserved::remove);
    }

    private Future<Long> count(long now) {
        countedAt = now;
        List<UUID> ahead = List.copyOf(reserved);
        return countExcept.apply(ahead).map(stored -> {
            long took = scheduler.now() - now;
            estimate = stored + ahead.size();
            fullUntil = estimate > NEAR && took >= SLOW_COUNT_MS ? now + took * REFUSAL_FACTOR : 0;
            return estimate;
        });
    }
}
