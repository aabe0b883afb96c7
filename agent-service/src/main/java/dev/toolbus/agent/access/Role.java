package dev.toolbus.agent.access;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

public enum Role {
    ADMIN,
    OWNER,
    RUNNER,
    WORKER;

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
