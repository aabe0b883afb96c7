package dev.toolbus.tools.orders;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/**
 * An order as the model sees it.
 *
 * @param notes names that were not written as on the menu, and what each was taken to mean
 */
public record Receipt(
        long orderId,
        String customer,
        PizzaOrder.Status status,
        List<OrderItem> items,
        BigDecimal total,
        Instant placedAt,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> notes) {

    static Receipt of(PizzaOrder order, List<String> notes) {
        BigDecimal total = order.items().stream()
                .map(item -> item.unitPrice().multiply(BigDecimal.valueOf(item.quantity())))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return new Receipt(order.id, order.customer, order.status, order.items(), total, order.placedAt, notes);
    }
}
