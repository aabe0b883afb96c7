package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

public enum CallStatus {
    AWAITING_APPROVAL,
    PENDING,
    SUCCEEDED,
    FAILED,
    /** Never sent: an unknown tool, or arguments that do not fit. */
    INVALID,
    DENIED,
    CANCELLED,
    TIMED_OUT,
    /** Claimed and never answered: it may have happened. */
    UNKNOWN;

    /** Something went wrong, as opposed to a person's or the run's choice. */
    public boolean isError() {
        return this == FAILED || this == INVALID || this == TIMED_OUT || this == UNKNOWN;
    }

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
