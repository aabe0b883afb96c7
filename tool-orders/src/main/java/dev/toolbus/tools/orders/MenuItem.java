package dev.toolbus.tools.orders;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.math.BigDecimal;

@Entity
@Table(name = "menu_items")
public class MenuItem {
    @Id
    private String name = "";

    private BigDecimal price = BigDecimal.ZERO;

    Menu.Pizza pizza() {
        return new Menu.Pizza(name, price);
    }
}
