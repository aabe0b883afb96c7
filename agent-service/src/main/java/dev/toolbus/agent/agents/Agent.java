package dev.toolbus.agent.agents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.registry.Service;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An agent as it is stored: well formed and with its defaults, but with its tools still only named.
 *
 * @param byAdmin the admin saved it, so it may use any service when team {@code platform} runs it
 */
record Agent(
        String team,
        String name,
        String model,
        String description,
        @Nullable String systemPrompt,
        List<JsonNode> tools,
        JsonNode toolChoice,
        ObjectNode parameters,
        List<String> exitConditions,
        Map<String, JsonNode> stateSchema,
        @Nullable ObjectNode outputSchema,
        Plan.Limits limits,
        boolean failOnToolError,
        boolean toolSearch,
        List<String> examples,
        boolean shared,
        boolean byAdmin) {

    static String id(String team, String name) {
        return team + "/" + name;
    }

    String id() {
        return id(team, name);
    }

    List<ToolEntry> entries() {
        return IntStream.range(0, tools.size())
                .mapToObj(i -> ToolEntry.parse(tools.get(i), "tools[" + i + "]"))
                .toList();
    }

    boolean mayUse(Service service, String runningTeam) {
        return service.isOpenTo(runningTeam) || (byAdmin && runningTeam.equals(Caller.PLATFORM_TEAM));
    }

    AgentDefinition describe(List<String> problems) {
        return new AgentDefinition(
                name,
                team,
                model,
                description,
                systemPrompt,
                tools,
                toolChoice,
                parameters,
                exitConditions,
                stateSchema,
                outputSchema,
                limits.maxSteps(),
                limits.maxTotalTokens(),
                limits.maxCost(),
                limits.timeoutMs(),
                limits.repeatedSteps(),
                failOnToolError,
                toolSearch,
                examples,
                shared,
                problems);
    }
}
