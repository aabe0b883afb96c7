package dev.toolbus.agent.model;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** When to repeat a request. Null means not at all. */
final class Backoff {
    static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

    private static final long FIRST_MS = 500;
    private static final long LONGEST_MS = 16_000;
    private static final int FREE_RECONNECTS = 3;

    private final int maxRetries;
    private int retries;
    private int reconnects;

    Backoff(int maxRetries) {
        this.maxRetries = maxRetries;
    }

    @Nullable
    Duration next(@Nullable Duration askedFor) {
        if (retries == maxRetries || (askedFor != null && askedFor.compareTo(LONGEST_WAIT) > 0)) {
            return null;
        }
        long millis = askedFor == null ? Math.min(LONGEST_MS, FIRST_MS << retries) : askedFor.toMillis();
        retries++;
        // Runs that were refused together must not come back together.
        return Duration.ofMillis(millis + ThreadLocalRandom.current().nextLong(millis / 4 + 1));
    }

    @Nullable
    Duration afterStaleConnection() {
        return reconnects++ < FREE_RECONNECTS ? Duration.ZERO : next(null);
    }

    int retries() {
        return retries;
    }
}
