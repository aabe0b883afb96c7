package dev.toolbus.agent.runs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.agents.Aliases;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.registry.Tool;
import dev.toolbus.agent.runs.PlanChanges.ClientTool;
import dev.toolbus.agent.schema.PortableSchema;
import dev.toolbus.agent.schema.SchemaIntake;
import dev.toolbus.agent.validation.Bounds;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Adds a client's own tools to an agent's plan. Where two have one name, the client's keeps it. */
final class ClientTools {
    /** An agent that searches its tools is shown the search and its matches. */
    private static final int KEPT_FOR_SEARCH = 16;

    private static final int MAX_DESCRIPTION = 16_000;

    private ClientTools() {}

    static Plan addedTo(Plan plan, List<ClientTool> written) {
        checkRoom(plan, written.size());
        List<BoundTool> clients = bind(written);
        Set<String> reserved = new HashSet<>();
        clients.forEach(tool -> reserved.add(tool.alias()));
        Set<String> taken = new HashSet<>(reserved);
        plan.tools().forEach(tool -> taken.add(tool.alias()));

        List<BoundTool> tools = new ArrayList<>();
        ToolChoice choice = plan.toolChoice();
        for (BoundTool tool : plan.tools()) {
            BoundTool kept = reserved.contains(tool.alias()) ? renamed(tool, taken) : tool;
            tools.add(kept);
            if (tool.alias().equals(plan.toolChoice().tool())) {
                choice = ToolChoice.named(kept.alias());
            }
        }
        tools.addAll(clients);
        return new Plan(
                plan.agent(),
                plan.model(),
                plan.systemPrompt(),
                List.copyOf(tools),
                choice,
                plan.parameters(),
                plan.stateSchema(),
                plan.limits(),
                plan.failOnToolError(),
                plan.toolSearch(),
                plan.outputSchema());
    }

    private static void checkRoom(Plan plan, int wanted) {
        int room = Plan.MAX_OFFERED
                - (plan.toolSearch() ? KEPT_FOR_SEARCH : plan.tools().size());
        if (wanted > room) {
            throw Refusal.invalid(
                    "tools",
                    "tools has %d entries. A model takes %d, and those of agent '%s' leave room for %d; send fewer."
                            .formatted(wanted, Plan.MAX_OFFERED, plan.agent(), room));
        }
    }

    private static List<BoundTool> bind(List<ClientTool> written) {
        List<Aliases.Named> names = new ArrayList<>();
        for (ClientTool tool : written) {
            String field = tool.field() + ".name";
            Aliases.Named named = new Aliases.Named("client", Tool.checkName(field, tool.name()));
            if (names.contains(named)) {
                throw Refusal.invalid(
                        field, "%s is '%s' again; give each tool a name of its own.".formatted(field, tool.name()));
            }
            names.add(named);
        }
        List<BoundTool> bound = new ArrayList<>();
        for (String alias : Aliases.assign(names, Set.of())) {
            bound.add(bind(written.get(bound.size()), alias));
        }
        return bound;
    }

    private static BoundTool bind(ClientTool tool, String alias) {
        Bounds.length(tool.field() + ".description", tool.description(), MAX_DESCRIPTION);
        ObjectNode schema = SchemaIntake.parameters(tool.parameters(), tool.field() + ".parameters");
        return new BoundTool(
                alias,
                tool.name(),
                new Target.Client(),
                tool.description(),
                schema,
                PortableSchema.ofTool(schema, List.of()),
                Effect.UNSAFE,
                0,
                /* approval= */ false,
                /* exits= */ true,
                Map.of(),
                Map.of(),
                null);
    }

    private static BoundTool renamed(BoundTool tool, Set<String> taken) {
        String group = tool.target() instanceof Target.Service target ? target.service() : "agent";
        String alias = Aliases.assign(List.of(new Aliases.Named(group, tool.alias())), taken)
                .get(0);
        taken.add(alias);
        return new BoundTool(
                alias,
                tool.name(),
                tool.target(),
                tool.description(),
                tool.parameters(),
                tool.offeredParameters(),
                tool.effect(),
                tool.timeoutMs(),
                tool.approval(),
                tool.exits(),
                tool.inputsFromState(),
                tool.outputsToState(),
                tool.outputField());
    }
}
