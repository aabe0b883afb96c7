package dev.toolbus.agent.loop;

import org.jspecify.annotations.Nullable;

/** How a run ended. This is a stored format. */
public record Ending(
        RunStatus status,
        @Nullable String exitReason,
        @Nullable String output,
        @Nullable String error) {

    static Ending completed(String exitReason, @Nullable String output) {
        return new Ending(RunStatus.COMPLETED, exitReason, output, null);
    }

    static Ending failed(String error) {
        return new Ending(RunStatus.FAILED, null, null, error);
    }

    static Ending cancelled() {
        return new Ending(RunStatus.CANCELLED, null, null, null);
    }
}
