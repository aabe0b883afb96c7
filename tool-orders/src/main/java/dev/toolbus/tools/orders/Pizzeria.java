package dev.toolbus.tools.orders;

import dev.toolbus.sdk.ToolException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;
import org.hibernate.reactive.mutiny.Mutiny;

/** Each method is one transaction. Orders are only ever reached through their customer. */
@Singleton
class Pizzeria {
    private static final String ORDERS = "from PizzaOrder o left join fetch o.items where ";

    private final Mutiny.SessionFactory sessions;

    Pizzeria(Mutiny.SessionFactory sessions) {
        this.sessions = sessions;
    }

    Uni<Menu> menu() {
        return transaction(Pizzeria::menu);
    }

    Uni<String> nameOf(long id) {
        return transaction(session -> session.find(Customer.class, id))
                .onItem()
                .ifNull()
                .failWith(() -> new ToolException(
                        "There is no customer with id %d. Ask the user to check it, or for their name.".formatted(id)))
                .map(Customer::name);
    }

    /**
     * The key is a unique column of the order's own row. Of two deliveries that race, one insert waits for the other
     * and fails, and that delivery then answers with the order that won.
     */
    Uni<Receipt> place(String user, List<String> products, String key) {
        return transaction(session -> session.createSelectionQuery(ORDERS + "o.idempotencyKey = ?1", PizzaOrder.class)
                        .setParameter(1, key)
                        .getSingleResultOrNull()
                        .onItem()
                        .ifNull()
                        .switchTo(() -> insert(session, user, products, key))
                        .map(order -> Receipt.of(order, Menu.corrections(products, order.items()))))
                .onFailure(DatabaseFaults::isDuplicate)
                .retry()
                .atMost(1);
    }

    Uni<OrderHistory> history(String user, long before) {
        String latest = "select p.id from PizzaOrder p where p.customer = ?1 and p.id < ?2 order by p.id desc limit "
                + (OrderHistory.PAGE + 1);
        return transaction(session -> Customer.identify(session, user)
                .flatMap(customer -> session.createSelectionQuery(
                                ORDERS + "o.id in (" + latest + ") order by o.id", PizzaOrder.class)
                        .setParameter(1, customer)
                        .setParameter(2, before)
                        .getResultList()
                        .map(orders -> OrderHistory.of(customer, orders))));
    }

    /** Another customer's order gets the same answer as one that does not exist. */
    Uni<Receipt> cancel(String user, long id) {
        return transaction(session -> Customer.identify(session, user)
                .flatMap(customer -> session.createSelectionQuery(
                                ORDERS + "o.id = ?1 and o.customer = ?2", PizzaOrder.class)
                        .setParameter(1, id)
                        .setParameter(2, customer)
                        .getSingleResultOrNull())
                .onItem()
                .ifNull()
                .failWith(() -> new ToolException(
                        "This customer has no order %d. Call get_orders to see their order ids.".formatted(id)))
                .invoke(PizzaOrder::cancel)
                .map(order -> Receipt.of(order, List.of())));
    }

    private static Uni<PizzaOrder> insert(Mutiny.Session session, String user, List<String> products, String key) {
        return Customer.identify(session, user)
                .flatMap(customer -> menu(session).map(menu -> new PizzaOrder(customer, key, menu.items(products))))
                .call(order -> session.persist(order));
    }

    private static Uni<Menu> menu(Mutiny.Session session) {
        return session.createSelectionQuery("from MenuItem order by price, name", MenuItem.class)
                .getResultList()
                .map(items -> new Menu(items.stream().map(MenuItem::pizza).toList()));
    }

    private <T> Uni<T> transaction(Function<Mutiny.Session, Uni<T>> work) {
        return Uni.createFrom()
                .deferred(() -> sessions.withTransaction(work))
                .onFailure(DatabaseFaults::isOutage)
                .transform(failure -> ToolException.retryable(
                        "The pizzeria's database is not available. If this call was to place or cancel an order,"
                                + " check get_orders before making it again.",
                        failure));
    }
}
