package dev.toolbus.e2e.harness;

import java.util.UUID;

public final class Names {
    private Names() {}

    /** A name for a team, service, agent or model that no other test uses, in this run or an earlier one. */
    public static String unique(String prefix) {
        return prefix + "-" + UUID.randomUUID().toString().substring(0, 8);
    }
}
