package dev.toolbus.agent.registry.search;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import dev.toolbus.agent.cache.BoundedCaches;
import jakarta.inject.Singleton;

/** Tools' terms by the identity of their schemas, so that a new index analyses only the tools that are new. */
@Singleton
public class ToolTermsCache {
    private static final int HEAP_DIVISOR = 16;

    private final Cache<JsonNode, ToolTerms> analysed = BoundedCaches.<JsonNode, ToolTerms>of(
                    BoundedCaches.heapDividedBy(HEAP_DIVISOR), ToolTerms::heapBytes)
            .weakKeys()
            .build();

    public ToolTerms of(String service, String name, String description, JsonNode parameters) {
        ToolTerms known = analysed.getIfPresent(parameters);
        if (known != null && known.areOf(name, description)) {
            return known;
        }
        // Outside the cache's locks, so that an event loop never waits for a worker's analysis.
        ToolTerms terms = new ToolTerms(service, name, description, parameters);
        analysed.put(parameters, terms);
        return terms;
    }
}
