package dev.toolbus.agent.model;

import java.time.Duration;
import java.util.function.LongSupplier;

/** Has a model that keeps failing skipped for a while. After that one step tries it, while the others still skip it. */
final class CircuitBreaker {
    static final int FAILURES = 3;
    static final Duration PAUSE = Duration.ofSeconds(30);

    private final LongSupplier nanos;
    private int failures;
    private long pausedAt;

    CircuitBreaker(LongSupplier nanos) {
        this.nanos = nanos;
    }

    /** Ask only when about to use the model, since a yes after a pause is the one trial. */
    synchronized boolean allows() {
        if (failures < FAILURES) {
            return true;
        }
        if (nanos.getAsLong() - pausedAt < PAUSE.toNanos()) {
            return false;
        }
        pausedAt = nanos.getAsLong();
        return true;
    }

    /** A step gave the model up for an outage. */
    synchronized void failed() {
        failures = Math.min(FAILURES, failures + 1);
        pausedAt = nanos.getAsLong();
    }

    synchronized void succeeded() {
        failures = 0;
    }
}
