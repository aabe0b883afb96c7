package dev.toolbus.tools.orders;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.toolbus.sdk.ToolException;
import dev.toolbus.text.Words;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;

public record Menu(List<Pizza> menu) {
    public record Pizza(String name, BigDecimal price) {}

    /** One item for each pizza named, in order of first mention. One unknown name refuses the whole order. */
    List<OrderItem> items(List<String> products) {
        return products.stream().collect(groupingBy(this::resolve, LinkedHashMap::new, counting())).entrySet().stream()
                .map(entry -> new OrderItem(
                        entry.getKey().name(),
                        entry.getValue().intValue(),
                        entry.getKey().price()))
                .toList();
    }

    /** Taken from the order and not from the menu, so that a repeated call gets the same reply as the first. */
    static List<String> corrections(List<String> products, List<OrderItem> items) {
        return products.stream()
                .distinct()
                .flatMap(product -> Spelling.closest(product, items, OrderItem::product)
                        .filter(item -> !item.product().equals(product))
                        .map(item -> "%s was taken to mean %s.".formatted(Words.quote(product), item.product()))
                        .stream())
                .toList();
    }

    private Pizza resolve(String product) {
        return Spelling.closest(product, menu, Pizza::name)
                .orElseThrow(() -> new ToolException(("%s is not on the menu, so nothing was ordered. The menu is: %s."
                                + " Give one name in each entry, and repeat a name to order it more than once.")
                        .formatted(
                                Words.quote(product),
                                menu.stream()
                                        .map(pizza -> pizza.name() + " (" + pizza.price() + ")")
                                        .collect(joining(", ")))));
    }
}
