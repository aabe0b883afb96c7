package dev.toolbus.tools.catalog.product;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * The cheapest product for each query, and what they cost together.
 *
 * @param notes the queries that are missing from the total, and why
 */
public record Basket(
        Map<String, Product> products,
        BigDecimal total,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> notes) {

    /** Of two equally cheap products the earlier wins, as the better match. */
    public static Basket cheapest(Map<String, List<String>> candidates, Function<String, Optional<Product>> byId) {
        Map<String, Product> chosen = new LinkedHashMap<>();
        List<String> notes = new ArrayList<>();
        candidates.forEach((query, ids) -> ids.stream()
                .map(id -> byId.apply(id.strip()).orElseThrow(() -> unknown(id)))
                .filter(product -> product.price() != null)
                .min((a, b) -> price(a).compareTo(price(b)))
                .ifPresentOrElse(
                        product -> chosen.put(query, product),
                        () -> notes.add(Words.quote(query) + " has no product with a price and is not in the total.")));
        BigDecimal total = chosen.values().stream().map(Basket::price).reduce(BigDecimal.ZERO, BigDecimal::add);
        return new Basket(chosen, total, notes);
    }

    private static BigDecimal price(Product product) {
        return Objects.requireNonNull(product.price());
    }

    private static ToolException unknown(String id) {
        return new ToolException("No product has the id %s. Copy the ids exactly as search_products gave them."
                .formatted(Words.quote(id)));
    }
}
