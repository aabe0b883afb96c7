package dev.toolbus.tools.orders;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A customer's latest orders.
 *
 * @param olderBefore set when there are older orders than these
 */
public record OrderHistory(
        String customer, List<Receipt> orders, @Nullable Long olderBefore) {
    static final int PAGE = 50;

    /** Takes the orders oldest first, and one more than a page when there are older ones. */
    static OrderHistory of(String customer, List<PizzaOrder> orders) {
        boolean more = orders.size() > PAGE;
        List<Receipt> page = orders.stream()
                .skip(more ? 1 : 0)
                .map(order -> Receipt.of(order, List.of()))
                .toList();
        return new OrderHistory(customer, page, more ? page.get(0).orderId() : null);
    }
}
