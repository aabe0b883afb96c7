package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Where one request to a model stands. */
public enum AttemptStatus {
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED;

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
