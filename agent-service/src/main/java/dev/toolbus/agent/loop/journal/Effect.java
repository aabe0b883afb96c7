package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What running a call twice would do. */
public enum Effect {
    READ_ONLY,
    IDEMPOTENT,
    UNSAFE;

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
