package dev.toolbus.cli.stack;

import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * How to run one process of the stack.
 *
 * @param environment added to the command's own
 * @param stopSignal the signal that asks it to finish its work and exit
 */
record Program(
        String name,
        Tier tier,
        String url,
        List<String> command,
        Map<String, String> environment,
        BooleanSupplier ready,
        String stopSignal) {

    /** Tiers stop in this order, so that each can still use the later ones while it drains. */
    enum Tier {
        TOOL,
        ORCHESTRATOR,
        STORAGE
    }
}
