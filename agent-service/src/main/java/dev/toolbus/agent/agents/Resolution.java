package dev.toolbus.agent.agents;

import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * An agent made into a plan against the registry as it is now. Any problem refuses a save. One that arises later only
 * costs the agent that tool, so a team that un-shares or removes a tool cannot stop another team's agent altogether.
 */
record Resolution(Plan plan, List<Refusal> problems) {
    static final String TEXT = "text";

    static Resolution of(Agent agent, String runningTeam, Map<String, Service> services, Roster roster) {
        List<Refusal> problems = new ArrayList<>();
        List<Binding> bindings = new Toolbox(agent, runningTeam, services, roster).fill(problems::add);
        boolean search = agent.toolSearch() || bindings.size() > Plan.MAX_OFFERED;
        List<BoundTool> tools = bind(bindings, search, agent.exitConditions(), problems);
        ToolChoice choice = ToolChoice.AUTO;
        try {
            choice = ToolChoices.parse(agent.toolChoice(), tools);
        } catch (Refusal problem) {
            problems.add(problem);
        }
        Plan plan = new Plan(
                agent.name(),
                agent.model(),
                StateKeys.tidy(agent.systemPrompt()),
                tools,
                choice,
                agent.parameters(),
                agent.stateSchema(),
                agent.limits(),
                agent.failOnToolError(),
                search,
                agent.outputSchema());
        return new Resolution(plan, problems);
    }

    private static List<BoundTool> bind(
            List<Binding> bindings, boolean search, List<String> exitConditions, List<Refusal> problems) {
        List<String> aliases = Aliases.assign(
                bindings.stream()
                        .map(binding -> new Aliases.Named(
                                binding.group(), binding.tool().name()))
                        .toList(),
                search ? Set.of(Binding.SEARCH_TOOL) : Set.of());
        Set<String> exits = new HashSet<>(exitConditions);
        exits.remove(TEXT);
        Set<String> known = new HashSet<>(Set.of(TEXT));
        List<BoundTool> tools = new ArrayList<>();
        for (int i = 0; i < bindings.size(); i++) {
            Binding binding = bindings.get(i);
            List<String> names = List.of(aliases.get(i), binding.tool().name(), binding.address());
            known.addAll(names);
            tools.add(binding.bind(aliases.get(i), names.stream().anyMatch(exits::contains)));
        }
        IntStream.range(0, exitConditions.size())
                .filter(i -> !known.contains(exitConditions.get(i)))
                .forEach(i -> problems.add(Refusal.invalid(
                        "exit_conditions[" + i + "]",
                        "exit_conditions[%d] is %s; give 'text' or one of the agent's tools: %s."
                                .formatted(i, Refusal.quote(exitConditions.get(i)), Names.list(aliases)))));
        if (search) {
            tools.add(Binding.search());
        }
        return List.copyOf(tools);
    }
}
