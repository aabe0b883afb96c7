package dev.toolbus.agent.schema;

import java.util.function.Supplier;

/** Bounds the work of one validation in steps, so the same value gets the same answer however busy the machine is. */
final class Budget {
    private static final long STEPS = 500_000;
    private static final ThreadLocal<long[]> LEFT = ThreadLocal.withInitial(() -> new long[1]);

    static final class Spent extends RuntimeException {
        private Spent() {
            super(null, null, false, false);
        }
    }

    private Budget() {}

    static <T> T within(Supplier<T> validation) {
        LEFT.get()[0] = STEPS;
        return validation.get();
    }

    static void spend(long steps) {
        long[] left = LEFT.get();
        left[0] -= steps;
        if (left[0] < 0) {
            throw new Spent();
        }
    }
}
