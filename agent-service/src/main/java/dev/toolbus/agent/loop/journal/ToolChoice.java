package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** Whether the model must call a tool. {@code tool} is set in mode {@code NAMED} only. */
public record ToolChoice(Mode mode, @Nullable String tool) {
    public static final ToolChoice AUTO = new ToolChoice(Mode.AUTO, null);
    public static final ToolChoice NONE = new ToolChoice(Mode.NONE, null);
    public static final ToolChoice REQUIRED = new ToolChoice(Mode.REQUIRED, null);

    public enum Mode {
        @JsonProperty("auto")
        AUTO,
        @JsonProperty("none")
        NONE,
        @JsonProperty("required")
        REQUIRED,
        @JsonProperty("named")
        NAMED
    }

    public static ToolChoice named(String tool) {
        return new ToolChoice(Mode.NAMED, tool);
    }

    /** A forced choice holds for the first step only: otherwise the model could never answer. */
    public ToolChoice afterFirstStep() {
        return mode == Mode.NONE ? NONE : AUTO;
    }
}
