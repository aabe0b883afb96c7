package dev.toolbus.agent.agents;

import dev.toolbus.agent.registry.Service;
import dev.toolbus.agent.registry.Tool;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Finds the tools that an agent's entries name, as the team that runs it may see them. */
final class Toolbox {
    private final Agent agent;
    private final String runningTeam;
    private final Map<String, Service> services;
    private final Roster roster;
    private final Map<String, Binding> bindings = new LinkedHashMap<>();

    /** Tools whose own entry failed. A toolset must not bring them back without the mappings that guard them. */
    private final Set<String> withheld = new HashSet<>();

    Toolbox(Agent agent, String runningTeam, Map<String, Service> services, Roster roster) {
        this.agent = agent;
        this.runningTeam = runningTeam;
        this.services = services;
        this.roster = roster;
    }

    /** An entry that cannot be bound is reported and left out. */
    List<Binding> fill(Consumer<Refusal> problems) {
        List<ToolEntry> entries = agent.entries();
        if (entries.isEmpty() && agent.toolSearch()) {
            services.values().stream()
                    .filter(service -> service.isOpenTo(runningTeam))
                    .forEach(service -> addToolset(service, ToolEntry.of(service.name())));
        }
        for (int i = 0; i < entries.size(); i++) {
            ToolEntry entry = entries.get(i);
            try {
                add(entry, "tools[" + i + "]");
            } catch (Refusal problem) {
                withheld.add(String.valueOf(entry.tool()));
                problems.accept(problem);
            }
        }
        bindings.keySet().removeAll(withheld);
        return List.copyOf(bindings.values());
    }

    private void add(ToolEntry entry, String path) {
        String child = entry.agent();
        String tool = entry.toolName();
        if (child != null) {
            addOne(Binding.of(subAgent(child, path), entry), path);
        } else if (tool == null) {
            addToolset(service(entry, path), entry);
        } else {
            Service service = service(entry, path);
            addOne(Binding.of(service, tool(service, tool, path), entry), path);
        }
    }

    private void addToolset(Service service, ToolEntry entry) {
        for (Tool tool : service.offered()) {
            Binding binding = Binding.of(service, tool, entry);
            bindings.merge(binding.address(), binding, Toolbox::combined);
        }
    }

    private void addOne(Binding binding, String path) {
        binding.checkInputs(agent.stateSchema(), path);
        Binding earlier = bindings.get(binding.address());
        if (earlier != null && !earlier.entry().isToolset() && !earlier.entry().equals(binding.entry())) {
            throw Refusal.invalid(
                    path,
                    "%s lists '%s' again with other settings; keep one entry.".formatted(path, binding.address()));
        }
        bindings.put(binding.address(), earlier == null ? binding : combined(binding, earlier));
    }

    /** A tool's own entry refines its toolset's in whichever order they come, and any demand for approval stands. */
    private static Binding combined(Binding preferred, Binding other) {
        return other.approval() ? preferred.needingApproval() : preferred;
    }

    private Service service(ToolEntry entry, String path) {
        Service service = services.get(entry.service());
        if (service == null || !agent.mayUse(service, runningTeam)) {
            List<String> usable = services.values().stream()
                    .filter(other -> agent.mayUse(other, runningTeam))
                    .map(Service::name)
                    .toList();
            throw Refusal.invalid(
                    path,
                    "%s names the service %s, which is not registered or not shared with team '%s'. Those that are: %s. One tool is written 'service/name'."
                            .formatted(path, Refusal.quote(entry.service()), runningTeam, Names.list(usable)));
        }
        return service;
    }

    private static Tool tool(Service service, String name, String path) {
        return service.tool(name)
                .orElseThrow(() -> Refusal.invalid(
                        path,
                        "%s names the tool %s, which service '%s' does not have. It has: %s."
                                .formatted(
                                        path,
                                        Refusal.quote(name),
                                        service.name(),
                                        Names.list(service.offered().stream()
                                                .map(Tool::name)
                                                .toList()))));
    }

    private Agent subAgent(String name, String path) {
        String field = path + ".agent";
        Agent child = roster.find(agent.team(), name)
                .orElseThrow(() -> Refusal.invalid(
                        field,
                        "%s is %s, and team '%s' has no such agent. Save that agent first."
                                .formatted(field, Refusal.quote(name), agent.team())));
        List<String> below = roster.chainFrom(child);
        int back = below.indexOf(agent.id());
        if (back >= 0) {
            throw Refusal.invalid(
                    field,
                    "%s makes a cycle: %s -> %s. Take one of these calls out."
                            .formatted(field, agent.id(), String.join(" -> ", below.subList(0, back + 1))));
        }
        if (below.size() >= Roster.MAX_DEPTH) {
            throw Refusal.invalid(
                    field,
                    "%s makes a chain past the depth limit of %d agents: %s -> %s. Shorten it."
                            .formatted(field, Roster.MAX_DEPTH, agent.id(), String.join(" -> ", below)));
        }
        return child;
    }
}
