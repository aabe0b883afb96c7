package dev.toolbus.agent.registry;

import dev.toolbus.protocol.Topics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a definition became or, in a dry run, would become. The last two lists are empty unless it was forced. */
public record Registration(
        String topic, int release, List<ToolVersion> tools, List<String> breakingChanges, List<String> affectedAgents) {

    public record ToolVersion(String name, int version) {}

    static Registration of(String service, Release release, Compatibility compatibility) {
        return new Registration(
                Topics.calls(service),
                release.number(),
                release.tools().stream()
                        .map(tool -> new ToolVersion(tool.name(), tool.version()))
                        .toList(),
                compatibility.breaks(),
                compatibility.agents());
    }

    public Map<String, Integer> versions() {
        return tools.stream().collect(Collectors.toMap(ToolVersion::name, ToolVersion::version));
    }
}
