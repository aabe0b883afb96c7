package dev.toolbus.agent.registry.search;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolbus.agent.schema.Subschemas;
import java.util.HashMap;
import java.util.Map;

/** What a tool is found by: its name, its description, and its parameters' names, descriptions and values. */
public final class ToolTerms {
    private static final float NAME = 2;
    private static final float DESCRIPTION = 2;
    private static final float PARAMETER = 1;

    /** By the identity of a tool's schema, so that a new index analyses only the tools that are new. */
    private static final Cache<JsonNode, ToolTerms> ANALYSED =
            Caffeine.newBuilder().weakKeys().build();

    private final String name;
    private final String description;
    final String[] terms;
    final float[] counts;
    final float length;

    private ToolTerms(String service, String name, String description, JsonNode parameters) {
        this.name = name;
        this.description = description;
        Map<String, Float> found = new HashMap<>();
        add(found, service, PARAMETER);
        add(found, name, NAME);
        add(found, description, DESCRIPTION);
        addSchema(found, parameters);
        this.terms = found.keySet().stream().map(String::intern).toArray(String[]::new);
        this.counts = new float[terms.length];
        float total = 0;
        for (int i = 0; i < terms.length; i++) {
            counts[i] = found.getOrDefault(terms[i], 0f);
            total += counts[i];
        }
        this.length = total;
    }

    public static ToolTerms of(String service, String name, String description, JsonNode parameters) {
        ToolTerms known = ANALYSED.get(parameters, schema -> new ToolTerms(service, name, description, schema));
        boolean sameTool = known.name.equals(name) && known.description.equals(description);
        return sameTool ? known : new ToolTerms(service, name, description, parameters);
    }

    private static void addSchema(Map<String, Float> found, JsonNode schema) {
        add(found, schema.path("description").asText(), PARAMETER);
        schema.path("enum").forEach(value -> add(found, value.asText(), PARAMETER));
        schema.path("properties").forEachEntry((property, child) -> add(found, property, PARAMETER));
        Subschemas.of(schema).forEach(child -> addSchema(found, child.schema()));
    }

    private static void add(Map<String, Float> found, String text, float weight) {
        Words.each(text, term -> found.merge(term, weight, Float::sum));
    }
}
