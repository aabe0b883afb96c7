package dev.toolbus.agent.usage;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.toolbus.agent.loop.journal.Usage;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Amounts used. {@code cost} is null if no model that replied had prices. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record Tally(
        long runs,
        long modelCalls,
        long inputTokens,
        long cachedInputTokens,
        long outputTokens,
        @Nullable BigDecimal cost,
        long toolCalls,
        long toolErrors,
        long toolMs) {

    Tally plus(Tally other) {
        return new Tally(
                runs + other.runs,
                modelCalls + other.modelCalls,
                inputTokens + other.inputTokens,
                cachedInputTokens + other.cachedInputTokens,
                outputTokens + other.outputTokens,
                Usage.sum(cost, other.cost),
                toolCalls + other.toolCalls,
                toolErrors + other.toolErrors,
                toolMs + other.toolMs);
    }
}
