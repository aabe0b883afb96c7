package dev.toolbus.agent.access;

import java.time.Duration;

/** A leaky bucket that holds a minute's requests and drains in a minute. Times are in nanoseconds. */
final class Allowance {
    private static final double MINUTE = Duration.ofMinutes(1).toNanos();

    private double used;
    private long drainedAt;

    Allowance(long now) {
        this.drainedAt = now;
    }

    /** Zero if the request is admitted; otherwise how long until one would be. */
    synchronized Duration take(int perMinute, long now) {
        drain(perMinute, now);
        double excess = used + 1 - perMinute;
        if (excess > 0) {
            return Duration.ofNanos((long) Math.ceil(excess * MINUTE / perMinute));
        }
        used++;
        return Duration.ZERO;
    }

    /** Counts requests that another replica admitted. */
    synchronized void charge(int requests, int perMinute, long now) {
        drain(perMinute, now);
        used += requests;
    }

    private void drain(int perMinute, long now) {
        // Capped, so that lowering a limit locks nobody out for longer than a minute.
        double level = Math.min(used, 2.0 * perMinute - 1);
        used = Math.max(0, level - Math.max(0, now - drainedAt) * (double) perMinute / MINUTE);
        drainedAt = Math.max(now, drainedAt);
    }
}
