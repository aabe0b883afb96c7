package dev.toolbus.agent.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.registry.search.ToolIndex;
import dev.toolbus.agent.registry.search.ToolTerms;
import jakarta.inject.Singleton;
import java.util.List;

/** Search among one plan's tools. The index is kept by the identity of their list. */
@Singleton
public class ToolRanking {
    private final Cache<List<BoundTool>, ToolIndex> indexes =
            Caffeine.newBuilder().weakKeys().maximumSize(256).build();

    /** Only tools that match at all, and never the search tool itself. */
    public List<BoundTool> best(List<BoundTool> tools, String query, int limit) {
        return indexes.get(tools, all -> new ToolIndex(all, ToolRanking::terms)).rank(query).stream()
                .map(tools::get)
                .filter(tool -> !(tool.target() instanceof Target.Search))
                .limit(limit)
                .toList();
    }

    private static ToolTerms terms(BoundTool tool) {
        String service = tool.target() instanceof Target.Service target ? target.service() : "";
        return ToolTerms.of(service, tool.name(), tool.description(), tool.parameters());
    }
}
