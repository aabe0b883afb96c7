package dev.toolbus.agent.telemetry;

import dev.toolbus.agent.loop.journal.Ending;

/** The names that metrics, traces and logs share. */
final class Outcomes {
    static final String OPERATION = "gen_ai.operation.name";
    static final String MODEL = "gen_ai.request.model";
    static final String ERROR_TYPE = "error.type";
    static final String CHAT = "chat";
    static final String MODEL_ERROR = "model_error";

    private Outcomes() {}

    /** Without the tool's name, so that there are only a few. Empty for a run that did not complete. */
    static String exitReason(Ending ending) {
        String reason = ending.exitReason();
        if (reason == null) {
            return "";
        }
        return reason.startsWith(Ending.TOOL) ? "tool" : reason;
    }
}
