package dev.toolbus.agent.loop.journal;

import org.jspecify.annotations.Nullable;

/** How a run ended. This is a stored format. */
public record Ending(
        RunStatus status,
        @Nullable String exitReason,
        @Nullable String output,
        @Nullable String error) {

    public static Ending completed(String exitReason, @Nullable String output) {
        return new Ending(RunStatus.COMPLETED, exitReason, output, null);
    }

    public static Ending failed(String error) {
        return new Ending(RunStatus.FAILED, null, null, error);
    }

    public static Ending cancelled() {
        return new Ending(RunStatus.CANCELLED, null, null, null);
    }
}
