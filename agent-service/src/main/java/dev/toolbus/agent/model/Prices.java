package dev.toolbus.agent.model;

import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.validation.Bounds;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a million tokens cost. Input that is read from the cache, or written to it, costs as other input unless it has a price. */
public record Prices(
        BigDecimal input,
        BigDecimal output,
        @Nullable BigDecimal cachedInput,
        @Nullable BigDecimal cacheWrite) {
    private static final int MILLION_DIGITS = 6;

    void check() {
        Bounds.amount("prices.input", input);
        Bounds.amount("prices.output", output);
        Bounds.amount("prices.cached_input", cachedInput);
        Bounds.amount("prices.cache_write", cacheWrite);
    }

    /** Exact: nothing is rounded. */
    BigDecimal costOf(Reply.TokenCounts tokens) {
        BigDecimal cost = times(input, tokens.input() - tokens.cachedInput() - tokens.cacheWrite())
                .add(times(Objects.requireNonNullElse(cachedInput, input), tokens.cachedInput()))
                .add(times(Objects.requireNonNullElse(cacheWrite, input), tokens.cacheWrite()))
                .add(times(output, tokens.output()))
                .movePointLeft(MILLION_DIGITS)
                .stripTrailingZeros();
        return cost.scale() < 0 ? cost.setScale(0) : cost;
    }

    private static BigDecimal times(BigDecimal price, long tokens) {
        return price.multiply(BigDecimal.valueOf(tokens));
    }
}
