package dev.toolbus.cli.support;

import java.time.Duration;
import java.util.function.BooleanSupplier;

public final class Waiting {
    private static final Duration INTERVAL = Duration.ofMillis(200);

    private Waiting() {}

    /** Polls the condition, and tells whether it came true in time. */
    public static boolean until(Duration limit, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > limit.toNanos()) {
                return false;
            }
            pause(INTERVAL);
        }
        return true;
    }

    public static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("interrupted");
        }
    }
}
