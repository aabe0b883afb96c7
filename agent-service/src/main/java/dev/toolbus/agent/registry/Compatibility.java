package dev.toolbus.agent.registry;

import dev.toolbus.agent.schema.Narrowing;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What replacing one release with another would break, and for whom. */
record Compatibility(List<String> breaks, List<String> agents) {
    static final Compatibility FULL = new Compatibility(List.of(), List.of());

    private static final int MAX_LISTED = 10;

    static Compatibility of(Release current, Release next, List<Dependents.Use> uses) {
        Map<String, Tool> successors = next.byName();
        List<String> breaks = new ArrayList<>();
        Set<String> agents = new TreeSet<>();
        for (Tool tool : current.tools()) {
            List<Dependents.Use> users = uses.stream()
                    .filter(use -> use.tool() == null || tool.name().equals(use.tool()))
                    .toList();
            Tool successor = successors.get(tool.name());
            List<String> found = successor == null
                    ? List.of("tool '%s' was removed".formatted(tool.name()))
                    : changes(tool, successor, users);
            if (!found.isEmpty()) {
                breaks.addAll(found);
                users.forEach(use -> agents.add(use.agent()));
            }
        }
        return new Compatibility(breaks, List.copyOf(agents));
    }

    Refusal asRefusal(String service) {
        String more = breaks.size() > MAX_LISTED ? "; and " + (breaks.size() - MAX_LISTED) + " more" : "";
        return Refusal.conflict(
                "This definition breaks callers of service '%s': %s%s. Agents affected: %s. Add the change as a new tool or an optional argument, or release it with force=true."
                        .formatted(
                                service,
                                String.join("; ", breaks.subList(0, Math.min(MAX_LISTED, breaks.size()))),
                                more,
                                Names.list(agents)));
    }

    private static List<String> changes(Tool tool, Tool successor, List<Dependents.Use> users) {
        List<String> changes = new ArrayList<>(Narrowing.between(tool.parameters(), successor.parameters()));
        if (successor.ownerOnly() && !tool.ownerOnly()) {
            changes.add("only its owner may now call it");
        }
        users.stream()
                .flatMap(use -> use.injected().stream())
                .filter(parameter -> tool.parameters().path("properties").has(parameter)
                        && !successor.parameters().path("properties").has(parameter))
                .forEach(parameter -> changes.add("argument " + Refusal.quote(parameter) + " was removed"));
        return changes.stream()
                .distinct()
                .map(change -> "in tool '%s', %s".formatted(tool.name(), change))
                .toList();
    }
}
