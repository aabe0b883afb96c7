package dev.toolbus.agent.registry;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.usage.Tally;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A tool with its owner and its health. {@code team} owns it. */
public record ToolListing(
        String service,
        String name,
        String description,
        int version,
        String team,
        ObjectNode parameters,
        Effect effect,
        long timeoutMs,
        boolean approval,
        boolean live,
        int instances,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Instant lastSeen,
        ToolStats stats) {

    /** Over the last seven days and all callers; all zero for a tool that was not called. */
    public record ToolStats(long calls, long errors, double errorRate, double meanMs) {
        static ToolStats of(@Nullable Tally used) {
            if (used == null || used.toolCalls() == 0) {
                return new ToolStats(0, 0, 0, 0);
            }
            double calls = (double) used.toolCalls();
            return new ToolStats(used.toolCalls(), used.toolErrors(), used.toolErrors() / calls, used.toolMs() / calls);
        }
    }

    static ToolListing of(Service service, Tool tool, Liveness.Presence presence, @Nullable Tally used) {
        return new ToolListing(
                service.name(),
                tool.name(),
                tool.description(),
                tool.version(),
                service.team(),
                tool.parameters(),
                tool.effect(),
                tool.timeoutMs(),
                tool.approval(),
                presence.live(),
                presence.instances(),
                presence.lastSeen(),
                ToolStats.of(used));
    }
}
