package dev.toolbus.tools.orders;

import static dev.toolbus.sdk.Effect.IDEMPOTENT;
import static dev.toolbus.sdk.Effect.READ_ONLY;

import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.Param;
import dev.toolbus.sdk.Tool;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;
import java.util.Optional;

@ApplicationScoped
public class OrderTools {
    private static final String USER = "The customer's name, or their customer id.";

    private final Pizzeria pizzeria;

    public record CustomerName(long userId, String name) {}

    OrderTools(Pizzeria pizzeria) {
        this.pizzeria = pizzeria;
    }

    @Tool(description = "Get the pizzeria's menu: every pizza with its price.", effect = READ_ONLY)
    public Uni<Menu> getMenu() {
        return pizzeria.menu();
    }

    @Tool(description = "Look up a pizzeria customer's name from their numeric customer id.", effect = READ_ONLY)
    public Uni<CustomerName> getNameFromId(@Param("The customer id, such as 0.") long userId) {
        return pizzeria.nameOf(userId).map(name -> new CustomerName(userId, name));
    }

    @Tool(
            description = "Place a pizza order for a customer. Each call makes a new order,"
                    + " so put all of the customer's pizzas in one call.",
            effect = IDEMPOTENT)
    public Uni<Receipt> placeOrder(
            @Param(value = USER, minLength = 1, maxLength = 256) String user,
            @Param(
                            value = "Pizza names from the menu, one entry for each pizza."
                                    + " Two Margheritas are [\"Margherita\", \"Margherita\"].",
                            minItems = 1,
                            maxItems = 100,
                            maxLength = 100)
                    List<String> products,
            CallContext call) {
        return pizzeria.place(user, products, call.idempotencyKey());
    }

    @Tool(description = "List a customer's pizza orders, with status and total, oldest first.", effect = READ_ONLY)
    public Uni<OrderHistory> getOrders(
            @Param(value = USER, minLength = 1, maxLength = 256) String user,
            @Param("Leave out at first. To see older orders, pass the older_before of the last reply.")
                    Optional<Long> before) {
        return pizzeria.history(user, before.orElse(Long.MAX_VALUE));
    }

    @Tool(description = "Cancel one of a customer's pizza orders.", effect = IDEMPOTENT)
    public Uni<Receipt> cancelOrder(
            @Param(value = USER, minLength = 1, maxLength = 256) String user,
            @Param("The order_id that place_order or get_orders gave.") long orderId) {
        return pizzeria.cancel(user, orderId);
    }
}
