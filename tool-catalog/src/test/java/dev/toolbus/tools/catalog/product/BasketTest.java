package dev.toolbus.tools.catalog.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BasketTest {
    @Test
    void addsUpTheCheapestInDecimalAndNeverTakesAnUnpricedProduct() {
        Basket basket = Basket.cheapest(
                Map.of("kite", List.of("unpriced", "ten", "dime"), "ball", List.of("twenty cents")), BasketTest::byId);
        assertThat(basket.products().get("kite").id()).isEqualTo("dime");
        assertThat(basket.total()).isEqualTo("0.30");
        assertThat(basket.notes()).isEmpty();
    }

    @Test
    void saysWhatIsMissingFromTheTotal() {
        Basket basket = Basket.cheapest(Map.of("kite", List.of("unpriced"), "ball", List.of()), BasketTest::byId);
        assertThat(basket.products()).isEmpty();
        assertThat(basket.notes()).hasSize(2).allMatch(note -> note.contains("not in the total"));
    }

    @Test
    void anUnknownIdIsAnError() {
        assertThatThrownBy(() -> Basket.cheapest(Map.of("kite", List.of("dime", "made-up")), BasketTest::byId))
                .hasMessageContaining("\"made-up\"");
    }

    private static Optional<Product> byId(String id) {
        return Stream.of(
                        new Product("unpriced", "A", null, null, null),
                        new Product("ten", "B", BigDecimal.TEN, null, null),
                        new Product("dime", "C", new BigDecimal("0.10"), null, null),
                        new Product("twenty cents", "D", new BigDecimal("0.20"), null, null))
                .filter(product -> product.id().equals(id))
                .findFirst();
    }
}
