package dev.toolbus.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.support.Json;

/** How a run stands when the command leaves it, and the exit code that tells a script so. */
public enum Outcome {
    ANSWERED(0),
    FAILED(3),
    LIMITED(4),
    AWAITING_APPROVAL(5),
    CANCELLED(130);

    private final int exitCode;

    Outcome(int exitCode) {
        this.exitCode = exitCode;
    }

    public static Outcome of(JsonNode run) {
        String reason = Json.text(run.path("exit_reason"));
        return switch (run.path("status").asText()) {
            case "completed" -> reason.equals("text") || reason.startsWith("tool:") ? ANSWERED : LIMITED;
            case "cancelled" -> CANCELLED;
            case "failed" -> FAILED;
            default -> AWAITING_APPROVAL;
        };
    }

    public int exitCode() {
        return exitCode;
    }
}
