package dev.toolbus.tools.orders;

import jakarta.persistence.Embeddable;
import java.math.BigDecimal;

@Embeddable
public record OrderItem(String product, int quantity, BigDecimal unitPrice) {}
