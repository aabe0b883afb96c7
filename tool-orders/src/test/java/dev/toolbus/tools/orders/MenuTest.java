package dev.toolbus.tools.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MenuTest {
    private static final BigDecimal PRICE = new BigDecimal("9.50");
    private static final Menu MENU =
            new Menu(List.of(new Menu.Pizza("Margherita", PRICE), new Menu.Pizza("Pepperoni", BigDecimal.TEN)));

    @ParameterizedTest
    @ValueSource(strings = {"Margheritta", "margherita", "Margarita", " MARGHERITA ", "a Margherita pizza"})
    void resolvesASlipAndSaysSo(String typed) {
        List<OrderItem> items = MENU.items(List.of(typed));
        assertThat(items).containsExactly(new OrderItem("Margherita", 1, PRICE));
        assertThat(Menu.corrections(List.of(typed), items))
                .containsExactly("\"" + typed + "\" was taken to mean Margherita.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Sushi", "Marinara", "", "pizza", "2 Margherita", "2xMargherita", "no pepperoni"})
    void refusesTheWholeOrderAndListsTheMenu(String typed) {
        assertThatThrownBy(() -> MENU.items(List.of("Pepperoni", typed)))
                .hasMessageContaining("\"" + typed + "\" is not on the menu")
                .hasMessageContaining("Margherita (9.50), Pepperoni (10)");
    }

    @Test
    void repeatsAreAQuantity() {
        List<String> products = List.of("Margherita", "Pepperoni", "Margherita");
        Receipt receipt = Receipt.of(new PizzaOrder("Ada", "key", MENU.items(products)), List.of());
        assertThat(receipt.items()).extracting(OrderItem::quantity).containsExactly(2, 1);
        assertThat(receipt.total()).isEqualTo("29.00");
        assertThat(Menu.corrections(products, receipt.items())).isEmpty();
    }

    @Test
    void doesNotChooseBetweenTwoEquallyCloseNames() {
        Menu menu = new Menu(List.of(new Menu.Pizza("Diavola", PRICE), new Menu.Pizza("Diavolo", PRICE)));
        assertThatThrownBy(() -> menu.items(List.of("Diavoli"))).hasMessageContaining("not on the menu");
    }
}
