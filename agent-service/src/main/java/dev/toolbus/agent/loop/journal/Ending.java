package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended. This is a stored format.
 *
 * @param result the answer as JSON that fits the plan's output schema
 */
public record Ending(
        RunStatus status,
        @Nullable String exitReason,
        @Nullable String output,
        @Nullable String error,
        @Nullable JsonNode result) {
    public static final String TEXT = "text";
    /** The tool's name follows. */
    public static final String TOOL = "tool:";

    public static Ending completed(String exitReason, @Nullable String output) {
        return new Ending(RunStatus.COMPLETED, exitReason, output, null, null);
    }

    public static Ending failed(String error) {
        return new Ending(RunStatus.FAILED, null, null, error, null);
    }

    public static Ending cancelled() {
        return new Ending(RunStatus.CANCELLED, null, null, null, null);
    }

    /** The agent finished of its own accord. Nothing stopped it, and nothing was cut off. */
    public boolean answers() {
        return exitReason != null && (exitReason.equals(TEXT) || exitReason.startsWith(TOOL));
    }
}
