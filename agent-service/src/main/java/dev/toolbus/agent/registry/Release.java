package dev.toolbus.agent.registry;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One definition of a service's tools. It never changes, and the same definition is always the same release. */
public record Release(int number, List<Tool> tools, String createdBy, Instant createdAt) {

    /** Without the tools that only the owner may call. */
    Release offered() {
        return new Release(
                number, tools.stream().filter(tool -> !tool.ownerOnly()).toList(), createdBy, createdAt);
    }

    Map<String, Tool> byName() {
        return tools.stream().collect(Collectors.toMap(Tool::name, tool -> tool));
    }

    /** Gives each tool the version it has in {@code current} if it is unchanged, and otherwise one never used. */
    static List<Tool> versioned(List<Tool> drafts, Map<String, Tool> current, Map<String, Integer> highest) {
        return drafts.stream()
                .map(draft -> {
                    Tool now = current.get(draft.name());
                    boolean unchanged = now != null && now.equals(draft.withVersion(now.version()));
                    return unchanged ? now : draft.withVersion(highest.getOrDefault(draft.name(), 0) + 1);
                })
                .toList();
    }

    Map<String, Integer> raise(Map<String, Integer> highest) {
        Map<String, Integer> raised = new HashMap<>(highest);
        tools.forEach(tool -> raised.merge(tool.name(), tool.version(), Math::max));
        return raised;
    }
}
