package dev.toolbus.tools.catalog;

import static dev.toolbus.sdk.Effect.READ_ONLY;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.sdk.Param;
import dev.toolbus.sdk.Tool;
import dev.toolbus.text.Words;
import dev.toolbus.tools.catalog.product.Basket;
import dev.toolbus.tools.catalog.product.Product;
import dev.toolbus.tools.catalog.search.ProductIndex;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

@Singleton
public class CatalogTools {
    private final LiveCatalog catalog;

    public record Found(
            Map<String, List<Product>> products,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> notes) {}

    CatalogTools(LiveCatalog catalog) {
        this.catalog = catalog;
    }

    @Tool(
            description = "Search the shop for products. Gives the best matches for each query, with id, name, price"
                    + " and link. An empty list means that the shop does not sell it.",
            effect = READ_ONLY)
    public Found searchProducts(
            @Param(
                            value = "One short query for each product wanted, all in one call:"
                                    + " [\"toy crossbow\", \"pokemon cards\"].",
                            minItems = 1,
                            maxItems = 20,
                            maxLength = 1000)
                    List<String> queries,
            @Param(value = "The most products for each query; 5 if left out.", min = 1, max = 20)
                    Optional<Integer> limit,
            @Param(value = "Only if the user names a budget: the highest price of one product.", min = 0, max = 1e15)
                    Optional<BigDecimal> maxPrice)
            throws IOException {
        ProductIndex index = catalog.current();
        Map<String, List<Product>> products = new LinkedHashMap<>();
        List<String> notes = new ArrayList<>();
        for (String query : queries.stream().distinct().toList()) {
            List<Product> found = index.search(query, limit.orElse(5), maxPrice);
            products.put(query, found);
            if (found.isEmpty()) {
                notes.add("The shop has nothing for %s%s."
                        .formatted(
                                Words.quote(query),
                                maxPrice.map(price -> " at max_price " + price + " or less")
                                        .orElse("")));
            }
        }
        return new Found(products, notes);
    }

    @Tool(
            description = "Pick the cheapest product for each query and add up the total. Call search_products first,"
                    + " then pass the ids of the products that suit the user.",
            effect = READ_ONLY)
    public Basket findBudgetFriendlyOption(
            @Param(
                            value = "For each query, the product ids to compare:"
                                    + " {\"toy crossbow\": [\"id1\", \"id2\"], \"pokemon cards\": [\"id3\"]}.",
                            minItems = 1,
                            maxItems = 100)
                    Map<String, List<String>> candidates)
            throws IOException {
        return Basket.cheapest(candidates, catalog.current()::byId);
    }
}
