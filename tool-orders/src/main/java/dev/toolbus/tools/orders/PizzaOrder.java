package dev.toolbus.tools.orders;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

@Entity
@Table(name = "orders")
public class PizzaOrder {
    public enum Status {
        PLACED,
        CANCELLED
    }

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    long id;

    String customer = "";
    String idempotencyKey = "";

    @Enumerated(EnumType.STRING)
    Status status = Status.PLACED;

    Instant placedAt = Instant.now().truncatedTo(ChronoUnit.SECONDS);

    @ElementCollection
    @CollectionTable(name = "order_items", joinColumns = @JoinColumn(name = "order_id"))
    @OrderColumn(name = "position")
    private List<OrderItem> items = new ArrayList<>();

    protected PizzaOrder() {}

    PizzaOrder(String customer, String idempotencyKey, List<OrderItem> items) {
        this.customer = customer;
        this.idempotencyKey = idempotencyKey;
        this.items = new ArrayList<>(items);
    }

    List<OrderItem> items() {
        return List.copyOf(items);
    }

    void cancel() {
        status = Status.CANCELLED;
    }
}
