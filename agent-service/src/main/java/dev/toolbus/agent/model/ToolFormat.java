package dev.toolbus.agent.model;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How a model is told of its tools: in the request's {@code tools}, or in the prompt. */
public enum ToolFormat {
    NATIVE,
    HERMES,
    LLAMA;

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
