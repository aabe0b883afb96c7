package dev.toolbus.tools.catalog.search;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Narrows the catalogue to the products worth scoring exactly, from 48 bytes of each embedding. */
final class Shortlist {
    private static final int SIZE = 500;

    /** The bits that a name's holding all of the query's words makes up for. */
    private static final int WORDS_BONUS = 64;

    private final long[] signs;

    Shortlist(List<Embedding> embeddings) {
        signs = new long[embeddings.size() * Embedding.SIGN_WORDS];
        for (int product = 0; product < embeddings.size(); product++) {
            embeddings.get(product).writeSigns(signs, product * Embedding.SIGN_WORDS);
        }
    }

    IntStream closest(Embedding query, float[] coverage, IntPredicate allowed) {
        long[] wanted = new long[Embedding.SIGN_WORDS];
        query.writeSigns(wanted, 0);
        int[] distances = new int[coverage.length];
        int[] counts = new int[Embedding.DIMENSIONS + WORDS_BONUS + 1];
        for (int product = 0; product < distances.length; product++) {
            int distance = Math.round(WORDS_BONUS * (1 - coverage[product]));
            for (int i = 0; i < wanted.length; i++) {
                distance += Long.bitCount(wanted[i] ^ signs[product * wanted.length + i]);
            }
            distances[product] = distance;
            counts[distance] += allowed.test(product) ? 1 : 0;
        }
        int limit = distanceThatFills(counts);
        return IntStream.range(0, distances.length)
                .filter(product -> distances[product] <= limit && allowed.test(product));
    }

    private static int distanceThatFills(int[] counts) {
        int distance = 0;
        for (int taken = counts[0]; taken < SIZE && distance < counts.length - 1; taken += counts[distance]) {
            distance++;
        }
        return distance;
    }
}
