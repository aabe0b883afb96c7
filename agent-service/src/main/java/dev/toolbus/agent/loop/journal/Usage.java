package dev.toolbus.agent.loop.journal;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What a run and its children have spent. Calls that overlap each count in full towards {@code toolMs}.
 *
 * @param cachedInputTokens the part of {@code inputTokens} that the provider read from its cache
 * @param cost of the replies whose model had prices; null if none had
 */
public record Usage(
        long inputTokens,
        long cachedInputTokens,
        long outputTokens,
        @Nullable BigDecimal cost,
        int modelCalls,
        long modelMs,
        long toolMs) {
    public static final Usage NONE = waiting(0, 0);

    public static Usage waiting(long modelMs, long toolMs) {
        return new Usage(0, 0, 0, null, 0, modelMs, toolMs);
    }

    /** Null means that no price is known, and adds nothing. */
    public static @Nullable BigDecimal sum(@Nullable BigDecimal cost, @Nullable BigDecimal more) {
        return cost == null ? more : more == null ? cost : cost.add(more);
    }

    public long totalTokens() {
        return inputTokens + outputTokens;
    }

    public Spending spending() {
        return new Spending(totalTokens(), cost == null ? BigDecimal.ZERO : cost);
    }

    public Usage plus(Usage more) {
        return new Usage(
                inputTokens + more.inputTokens,
                cachedInputTokens + more.cachedInputTokens,
                outputTokens + more.outputTokens,
                sum(cost, more.cost),
                modelCalls + more.modelCalls,
                modelMs + more.modelMs,
                toolMs + more.toolMs);
    }
}
