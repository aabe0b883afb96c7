package dev.toolbus.e2e.harness;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

public final class Eventually {
    /** Long enough for a busy machine. Only a failing test waits this long. */
    public static final Duration PATIENCE = Duration.ofMinutes(2);

    private Eventually() {}

    /** As in {@code eventually().untilAsserted(() -> assertThat(…))}. */
    public static ConditionFactory eventually() {
        return Awaitility.await()
                .atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .pollInSameThread()
                .dontCatchUncaughtExceptions();
    }
}
