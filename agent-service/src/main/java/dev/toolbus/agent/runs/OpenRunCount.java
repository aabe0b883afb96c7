package dev.toolbus.agent.runs;

import io.vertx.core.Future;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;

/**
 * Whether there is room for one more run under a limit. Far below it, a recent count answers; near it, the database
 * is asked each time. Replicas do not see each other's reservations, so together they may pass it by a few.
 */
final class OpenRunCount {
    private static final int NEAR = 100;
    private static final long FRESH_MS = 1000;
    /** A refusal is repeated for this many times as long as its count took, so refusing stays cheap. */
    private static final int REFUSAL_FACTOR = 5;

    private static final long SLOW_COUNT_MS = 10;

    private final Function<Collection<UUID>, Future<Long>> countExcept;
    private final Set<UUID> reserved = new HashSet<>();
    private long estimate;
    private long countedAt;
    private long fullUntil;

    OpenRunCount(Function<Collection<UUID>, Future<Long>> countExcept) {
        this.countExcept = countExcept;
    }

    /** Whatever the answer, {@link #release} must follow, once the run is stored or given up. */
    Future<Boolean> reserve(UUID id, int limit) {
        long now = System.currentTimeMillis();
        if (now < fullUntil && estimate >= limit) {
            return Future.succeededFuture(false);
        }
        boolean near = countedAt == 0 || estimate + NEAR >= limit;
        Future<Long> counted = near || now - countedAt > FRESH_MS ? count(now) : Future.succeededFuture(estimate);
        reserved.add(id);
        estimate++;
        return near ? counted.map(open -> open < limit) : Future.succeededFuture(true);
    }

    void release(UUID id) {
        reserved.remove(id);
    }

    private Future<Long> count(long now) {
        countedAt = now;
        List<UUID> ahead = List.copyOf(reserved);
        return countExcept.apply(ahead).map(stored -> {
            long took = System.currentTimeMillis() - now;
            estimate = stored + ahead.size();
            fullUntil = estimate > NEAR && took >= SLOW_COUNT_MS ? now + took * REFUSAL_FACTOR : 0;
            return estimate;
        });
    }
}
