package dev.toolbus.agent.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.registry.Tool;
import dev.toolbus.agent.schema.SchemaIntake;
import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The checks of an agent that need nothing but the agent. Those against tools and models are {@link Resolution}'s. */
final class AgentIntake {
    private static final int MAX_STEPS = 10_000;
    private static final int MAX_BYTES = 1024 * 1024;
    private static final int MAX_TEXT = 16_000;
    private static final List<String> SET_BY_THE_PLATFORM =
            List.of("model", "messages", "tools", "tool_choice", "stream", "stream_options", "n");

    private AgentIntake() {}

    static Agent check(Caller caller, String team, String name, AgentDefinition written) {
        Names.check("name", name);
        checkSizes(written);
        boolean shared = requireNonNullElse(written.shared(), false);
        if (shared && (caller.role() != Role.ADMIN || !team.equals(Caller.PLATFORM_TEAM))) {
            throw Refusal.of(
                    Refusal.Kind.FORBIDDEN,
                    "Only the admin can share an agent, and only one of team 'platform'. Leave out 'shared'.");
        }
        JsonNode choice = written.toolChoice();
        Agent agent = new Agent(
                team,
                name,
                requireNonNullElse(written.model(), "default"),
                requireNonNullElse(written.description(), ""),
                written.systemPrompt(),
                requireNonNullElse(written.tools(), List.of()),
                choice == null || choice.isNull() ? TextNode.valueOf("auto") : choice,
                requireNonNullElse(written.parameters(), Json.object()),
                requireNonNullElse(written.exitConditions(), List.of(Resolution.TEXT)),
                stateSchema(requireNonNullElse(written.stateSchema(), Map.of())),
                written.outputSchema() == null
                        ? null
                        : (ObjectNode) SchemaIntake.accept(written.outputSchema(), "output_schema"),
                new Plan.Limits(
                        requireNonNullElse(written.maxSteps(), 25),
                        written.maxTotalTokens(),
                        written.maxCost(),
                        written.timeoutMs(),
                        requireNonNullElse(written.maxRepeatedSteps(), 5)),
                requireNonNullElse(written.failOnToolError(), false),
                requireNonNullElse(written.toolSearch(), false),
                requireNonNullElse(written.examples(), List.of()),
                shared,
                caller.role() == Role.ADMIN);
        checkParameters(agent);
        checkSubAgents(agent.entries());
        StateKeys.check(agent);
        return agent;
    }

    private static void checkSizes(AgentDefinition written) {
        int bytes = Json.bytes(written).length;
        if (bytes > MAX_BYTES) {
            throw Refusal.of(
                    Refusal.Kind.TOO_LARGE, "The agent is %d bytes; keep it within %d.".formatted(bytes, MAX_BYTES));
        }
        Bounds.length("description", written.description(), MAX_TEXT);
        Bounds.count("tools", written.tools(), 2000);
        Bounds.count("exit_conditions", written.exitConditions(), 200);
        Bounds.count("examples", written.examples(), 20);
        Bounds.range("max_steps", written.maxSteps(), 1, MAX_STEPS);
        Bounds.range("max_repeated_steps", written.maxRepeatedSteps(), 2, MAX_STEPS);
        Bounds.range("max_total_tokens", written.maxTotalTokens(), 1, Long.MAX_VALUE);
        Bounds.budget("max_cost", written.maxCost());
        Bounds.range("timeout_ms", written.timeoutMs(), 1, Duration.ofDays(365).toMillis());
    }

    private static Map<String, JsonNode> stateSchema(Map<String, JsonNode> written) {
        Bounds.count("state_schema", written.keySet(), 200);
        Map<String, JsonNode> accepted = new LinkedHashMap<>();
        written.forEach((key, schema) -> {
            StateKeys.checkForm(key);
            accepted.put(key, SchemaIntake.accept(schema, "state_schema." + key));
        });
        return accepted;
    }

    private static void checkParameters(Agent agent) {
        for (String field : SET_BY_THE_PLATFORM) {
            if (agent.parameters().has(field)) {
                throw Refusal.invalid(
                        "parameters." + field,
                        "parameters.%s is set by the platform for each request; remove it.".formatted(field));
            }
        }
    }

    private static void checkSubAgents(List<ToolEntry> entries) {
        for (int i = 0; i < entries.size(); i++) {
            String name = entries.get(i).name();
            if (name != null) {
                Tool.checkName("tools[" + i + "].name", name);
            }
            Bounds.length("tools[" + i + "].description", entries.get(i).description(), MAX_TEXT);
        }
    }
}
