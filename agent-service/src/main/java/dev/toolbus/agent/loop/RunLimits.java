package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Totals;
import java.util.Optional;

/**
 * What no run may pass, whatever its agent allows, so that it cannot harm the runs beside it.
 *
 * @param maxBytes in memory
 * @param maxStoredBytes of outputs beside the journal
 * @param maxRecoveries in a row, with no progress between them
 */
public record RunLimits(long maxBytes, long maxStoredBytes, int maxRecoveries) {
    /** Why the run must fail, if it has grown past a limit. */
    Optional<String> passedBy(RunState run) {
        Totals totals = run.totals();
        if (totals.bytes() > maxBytes) {
            return Optional.of(tooLarge(
                    "messages, calls and state take %d bytes of memory", totals.bytes(), maxBytes, "max-bytes"));
        }
        return totals.storedBytes() > maxStoredBytes
                ? Optional.of(tooLarge(
                        "large results add up to %d bytes", totals.storedBytes(), maxStoredBytes, "max-stored-bytes"))
                : Optional.empty();
    }

    private static String tooLarge(String what, long bytes, long limit, String setting) {
        return "The run is too large: its %s, and the limit is %d (toolbus.runs.%s). Ask its tools for less, or split the task."
                .formatted(what.replace("%d", Long.toString(bytes)), limit, setting);
    }
}
