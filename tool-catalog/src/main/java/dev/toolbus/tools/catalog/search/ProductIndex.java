package dev.toolbus.tools.catalog.search;

import dev.toolbus.text.Words;
import dev.toolbus.tools.catalog.product.Product;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** One version of the catalogue, ready to search by meaning and by words together. Immutable. */
public final class ProductIndex {
    private final List<Product> products;
    private final List<Embedding> embeddings;
    private final Map<String, Product> byId;
    private final WordIndex words;
    private final Shortlist shortlist;
    private final Embedder embedder;

    /** The embeddings are those of the products' names, in the same order. */
    public ProductIndex(List<Product> products, List<Embedding> embeddings, Embedder embedder) throws IOException {
        this.products = List.copyOf(products);
        this.embeddings = List.copyOf(embeddings);
        this.byId = products.stream().collect(Collectors.toUnmodifiableMap(Product::id, product -> product));
        this.words = new WordIndex(products.stream().map(Product::name).toList());
        this.shortlist = new Shortlist(embeddings);
        this.embedder = embedder;
    }

    public Optional<Product> byId(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** Best first. A price limit only removes products: it never lets in a worse match than the search without it. */
    public List<Product> search(String text, int limit, Optional<BigDecimal> maxPrice) throws IOException {
        List<String> typed = Words.of(text);
        if (typed.isEmpty()) {
            return List.of();
        }
        Query query = Query.of(typed, words, embedder);
        float[] coverage = words.coverage(query.keywords());
        List<Match> matches = matches(query, coverage, product -> true);
        if (matches.isEmpty()) {
            return List.of();
        }
        Match best = matches.get(0);
        if (maxPrice.isPresent()) {
            matches = matches(query, coverage, product -> costsAtMost(products.get(product), maxPrice.get()));
        }
        return matches.stream()
                .filter(match -> match.rivals(best))
                .sorted(Comparator.comparing(match -> !match.isTitled(text)))
                .limit(limit)
                .map(Match::product)
                .toList();
    }

    private List<Match> matches(Query query, float[] coverage, IntPredicate allowed) {
        return shortlist
                .closest(query.meaning(), coverage, allowed)
                .mapToObj(i -> new Match(products.get(i), embeddings.get(i).cosine(query.meaning()), coverage[i]))
                .filter(match -> match.answers(query))
                .sorted(Comparator.comparingDouble(Match::score).reversed())
                .toList();
    }

    private static boolean costsAtMost(Product product, BigDecimal limit) {
        return product.price() != null && product.price().compareTo(limit) <= 0;
    }
}
