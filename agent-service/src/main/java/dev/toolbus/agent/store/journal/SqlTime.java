package dev.toolbus.agent.store.journal;

import org.jspecify.annotations.Nullable;

final class SqlTime {
    private SqlTime() {}

    /** A time of the loop, in milliseconds, as {@code to_timestamp} takes it. */
    static @Nullable Double seconds(@Nullable Long millis) {
        return millis == null ? null : millis / 1000.0;
    }
}
