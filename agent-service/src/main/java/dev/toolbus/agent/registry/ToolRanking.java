package dev.toolbus.agent.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.cache.BoundedCaches;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.registry.search.ToolIndex;
import dev.toolbus.agent.registry.search.ToolTerms;
import dev.toolbus.agent.registry.search.ToolTermsCache;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;

/** Search among one plan's tools. The index is kept by the identity of their list. Thread-safe. */
@Singleton
public class ToolRanking {
    private static final int HEAP_DIVISOR = 32;

    private final ToolTermsCache terms;
    private final Cache<List<BoundTool>, ToolIndex> indexes;

    /** A lock for each list: many runs that start together build one index, and no other list's search waits. */
    private final Cache<List<BoundTool>, Object> locks =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

    @Inject
    public ToolRanking(ToolTermsCache terms) {
        this(terms, BoundedCaches.heapDividedBy(HEAP_DIVISOR));
    }

    ToolRanking(ToolTermsCache terms, long maxBytes) {
        this.terms = terms;
        this.indexes = BoundedCaches.<List<BoundTool>, ToolIndex>of(maxBytes, ToolIndex::heapBytes)
                .weakKeys()
                .build();
    }

    /** Only tools that match at all, and never the search tool itself. */
    public List<BoundTool> best(List<BoundTool> tools, String query, int limit) {
        return indexOf(tools).rank(query).stream()
                .map(tools::get)
                .filter(tool -> !(tool.target() instanceof Target.Search))
                .limit(limit)
                .toList();
    }

    ToolIndex indexOf(List<BoundTool> tools) {
        synchronized (locks.get(tools, list -> new Object())) {
            ToolIndex index = indexes.getIfPresent(tools);
            if (index == null) {
                index = new ToolIndex(tools, this::termsOf);
                indexes.put(tools, index);
            }
            return index;
        }
    }

    private ToolTerms termsOf(BoundTool tool) {
        String service = tool.target() instanceof Target.Service target ? target.service() : "";
        return terms.of(service, tool.name(), tool.description(), tool.parameters());
    }
}
