package dev.toolbus.agent.loop.journal;

import java.math.BigDecimal;

/** The two things that budgets count. A reply without a price costs nothing here. */
public record Spending(long tokens, BigDecimal cost) {
    public static final Spending NONE = new Spending(0, BigDecimal.ZERO);

    public Spending plus(Spending more) {
        return new Spending(tokens + more.tokens, cost.add(more.cost));
    }
}
