package dev.toolbus.tools.catalog.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.text.Words;
import dev.toolbus.tools.catalog.csv.CsvOptions;
import dev.toolbus.tools.catalog.csv.ProductFile;
import dev.toolbus.tools.catalog.product.Product;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real model, on the catalogue that ships. */
class ProductIndexTest {
    private static Embedder embedder;
    private static List<Product> products;
    private static ProductIndex index;

    @BeforeAll
    static void load() throws Exception {
        embedder = new Embedder();
        try (InputStream sample = ProductIndex.class.getResourceAsStream("/sample.csv")) {
            products =
                    ProductFile.read(sample.readAllBytes(), CsvOptions.DETECT).products();
        }
        List<String> names = products.stream().map(Product::name).toList();
        index = new ProductIndex(
                products, names.stream().map(embedder.embedAll(names)::get).toList(), embedder);
    }

    @Test
    void aNameMeansTheSameAloneAndAmongOthers() {
        List<String> names = products.stream().map(Product::name).toList();

        assertThat(embedder.embedAll(names))
                .hasSameSizeAs(names)
                .allSatisfy((name, meaning) -> assertThat(meaning.cosine(embedder.embed(Words.of(name))))
                        .isGreaterThan(0.97f));
    }

    @ParameterizedTest
    @CsvSource({
        "harbour puzzle,Harbour at Dusk",
        "POKEMON plush,Pikachu",
        "telescpoe,Telescope",
        "remote_control_car,Racing Car",
        "skate board,Skateboard",
        "lunchboxes,Lunch Box",
        "stuffed bear,Teddy Bear",
        "protect my head on a bicycle,Helmet"
    })
    void putsTheRightProductFirst(String query, String name) throws IOException {
        assertThat(names(query)).first().asString().contains(name);
    }

    @Test
    void everyTitleFindsItselfFirst() throws IOException {
        for (Product product : products) {
            assertThat(names(product.name())).first().isEqualTo(product.name());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"car insurance", "washing machine", "whiskey", "qzxwv", "", "?!", "\0", "冷蔵庫"})
    void findsNothingThatIsNotSold(String query) throws IOException {
        assertThat(names(query)).isEmpty();
    }

    @Test
    void doesNotFillUpAListWithOtherToys() throws IOException {
        assertThat(names("a crossbow for my child")).hasSize(3).allMatch(name -> name.contains("Crossbow"));
    }

    @Test
    void anUnpricedProductIsFoundButNotWithinABudget() throws IOException {
        assertThat(names("pokemon")).contains("Pokémon Collector's Tin");
        assertThat(index.search("pokemon", 5, Optional.of(new BigDecimal("13.25"))))
                .extracting(product -> product.price().toString())
                .containsExactlyInAnyOrder("4.99", "13.25");
    }

    @Test
    void theBudgetFiltersBeforeAnyCut() throws IOException {
        List<Product> kites = new ArrayList<>();
        for (int i = 0; i < 2000; i++) {
            kites.add(new Product("dear" + i, "Kite", BigDecimal.TEN, null, null));
        }
        Product cheap = new Product("cheap", "Small paper dragon kite with a long tail", BigDecimal.ONE, null, null);
        List<Embedding> embeddings =
                new ArrayList<>(Collections.nCopies(kites.size(), embedder.embed(List.of("kite"))));
        kites.add(cheap);
        embeddings.add(embedder.embed(Words.of(cheap.name())));
        assertThat(new ProductIndex(kites, embeddings, embedder).search("kite", 1, Optional.of(BigDecimal.ONE)))
                .containsExactly(cheap);
    }

    @Test
    void wordsBecomeBertsTokens() throws IOException {
        try (InputStream json = Embedder.class.getResourceAsStream("/embedding-model/tokenizer.json")) {
            assertThat(new WordPieces(json.readAllBytes()).encode(List.of("hello", "embeddings", "🍕")))
                    .containsExactly(101, 7592, 7861, 8270, 4667, 2015, 100, 102);
        }
    }

    private static List<String> names(String query) throws IOException {
        return index.search(query, 5, Optional.empty()).stream()
                .map(Product::name)
                .toList();
    }
}
