package dev.toolbus.agent.registry.search;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.schema.Subschemas;
import java.util.HashMap;
import java.util.Map;

/** What a tool is found by: its name, its description, and its parameters' names, descriptions and values. */
public final class ToolTerms {
    private static final float NAME = 2;
    private static final float DESCRIPTION = 2;
    private static final float PARAMETER = 1;

    private static final int OWN_BYTES = 64;

    private final String name;
    private final String description;
    final String[] terms;
    final float[] counts;
    final float length;

    ToolTerms(String service, String name, String description, JsonNode parameters) {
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

    boolean areOf(String toolName, String toolDescription) {
        return name.equals(toolName) && description.equals(toolDescription);
    }

    /** Counts each term in full, although tools share most of theirs. */
    long heapBytes() {
        long bytes = OWN_BYTES + Weight.of(name) + Weight.of(description);
        for (String term : terms) {
            bytes += Weight.of(term);
        }
        return bytes;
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
