package dev.toolbus.agent.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A request that gave no reply.
 *
 * @param what continues the sentence "The model …", with the provider's own words
 * @param retryAfter how long the provider asks us to wait
 */
public record Fault(Kind kind, String what, @Nullable Duration retryAfter) implements Reading {
    public enum Kind {
        /** The same request may succeed later. */
        PASSING,
        /** A kept-alive connection that the server had closed: the request is repeated at once. */
        STALE_CONNECTION,
        /** Waiting does not help, but another model may. */
        QUOTA,
        OVERFLOW,
        /** The provider's content filter stopped the request or the reply. */
        FILTERED,
        /** The provider could not read the model's call, and kept it. */
        BAD_CALL,
        BAD_KEY,
        /** A request of another shape may succeed. */
        REFUSED,
        LASTING
    }

    public Fault(Kind kind, String what) {
        this(kind, what, null);
    }

    /** The provider cannot serve anyone of ours now, whatever the request. */
    boolean isOutage() {
        return kind == Kind.PASSING || kind == Kind.STALE_CONNECTION || kind == Kind.QUOTA;
    }
}
