package dev.toolbus.agent.registry.search;

import dev.toolbus.agent.loop.state.Weight;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * BM25 over a fixed list. Lucene supplies the terms, but its index would analyse every tool again for each list, and
 * each agent has a list of its own that must be searchable at once. Immutable.
 */
public final class ToolIndex {
    private static final double K1 = 1.2;
    private static final double B = 0.75;
    private static final int MAX_QUERY_CHARACTERS = 4000;
    private static final int POSTINGS_BYTES = 112;

    private final int size;
    private final Map<String, Postings> postings = new HashMap<>();

    private static final class Postings {
        int[] tools = new int[2];
        float[] weights = new float[2];
        int size;

        void add(int tool, double weight) {
            if (size == tools.length) {
                tools = Arrays.copyOf(tools, size * 2);
                weights = Arrays.copyOf(weights, size * 2);
            }
            tools[size] = tool;
            weights[size++] = (float) weight;
        }
    }

    public <T> ToolIndex(List<T> tools, Function<T, ToolTerms> termsOf) {
        List<ToolTerms> analysed = tools.stream().map(termsOf).toList();
        this.size = analysed.size();
        double average =
                analysed.stream().mapToDouble(tool -> tool.length).average().orElse(1);
        for (int position = 0; position < size; position++) {
            ToolTerms tool = analysed.get(position);
            double saturation = K1 * (1 - B + B * tool.length / average);
            for (int i = 0; i < tool.terms.length; i++) {
                postings.computeIfAbsent(tool.terms[i], term -> new Postings())
                        .add(position, tool.counts[i] / (tool.counts[i] + saturation));
            }
        }
    }

    public long heapBytes() {
        long bytes = 0;
        for (Map.Entry<String, Postings> term : postings.entrySet()) {
            long slots = term.getValue().tools.length;
            bytes += POSTINGS_BYTES + Weight.of(term.getKey()) + slots * (Integer.BYTES + Float.BYTES);
        }
        return bytes;
    }

    /** The positions in the list of the tools that match, best first. */
    public List<Integer> rank(String query) {
        Set<String> terms = new LinkedHashSet<>();
        Words.each(query.substring(0, Math.min(query.length(), MAX_QUERY_CHARACTERS)), terms::add);
        double[] scores = new double[size];
        for (Postings term : matching(terms)) {
            double rarity = Math.log(1 + (size - term.size + 0.5) / (term.size + 0.5));
            for (int i = 0; i < term.size; i++) {
                scores[term.tools[i]] += rarity * term.weights[i];
            }
        }
        return IntStream.range(0, size)
                .filter(position -> scores[position] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(position -> -scores[position]))
                .toList();
    }

    /** A single unknown word is taken as the beginning of one, for people who search while they type. */
    private Collection<Postings> matching(Set<String> terms) {
        List<Postings> found = new ArrayList<>();
        terms.stream().filter(postings::containsKey).map(postings::get).forEach(found::add);
        if (found.isEmpty() && terms.size() == 1) {
            String prefix = terms.iterator().next();
            postings.forEach((term, tools) -> {
                if (term.startsWith(prefix)) {
                    found.add(tools);
                }
            });
        }
        return found;
    }
}
