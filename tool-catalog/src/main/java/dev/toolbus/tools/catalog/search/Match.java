package dev.toolbus.tools.catalog.search;

import dev.toolbus.tools.catalog.product.Product;

/**
 * How well one product fits a query.
 *
 * @param similarity the cosine between their embeddings
 * @param coverage the share of the query's keywords in the product's name
 */
record Match(Product product, float similarity, float coverage) {
    private static final double WORDS_WEIGHT = 0.3;
    private static final double MARGIN = 0.15;
    private static final double MARGIN_TO_COMPLETE = 0.05;

    double score() {
        return similarity + WORDS_WEIGHT * coverage;
    }

    boolean answers(Query query) {
        return hasEveryWord() || similarity >= query.kind().floor;
    }

    /** Poor matches do not fill up a list that has good ones: the cheapest of the list must be what was asked for. */
    boolean rivals(Match best) {
        return hasEveryWord() || score() >= best.score() - (best.hasEveryWord() ? MARGIN_TO_COMPLETE : MARGIN);
    }

    /** Titles that differ only in punctuation have one embedding. */
    boolean isTitled(String query) {
        return product.name().equalsIgnoreCase(query.strip());
    }

    private boolean hasEveryWord() {
        return coverage > 0.999;
    }
}
