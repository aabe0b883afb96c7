package dev.toolbus.sdk.internal.orchestrator;

import dev.toolbus.protocol.CallRecord;
import dev.toolbus.sdk.internal.spi.ServedTool;
import java.util.Map;

/** The tools that this instance serves, and the versions that the orchestrator gave them. */
public record Release(int number, Map<String, ServedTool> tools, Map<String, Integer> versions) {
    /** Whether the call was checked against the very definition that this instance has. */
    public boolean matches(CallRecord call) {
        return versions.getOrDefault(call.tool(), -1) == call.toolVersion();
    }
}
