package dev.toolbus.agent.usage;

/** Amounts used. */
public record Tally(
        long runs, long modelCalls, long inputTokens, long outputTokens, long toolCalls, long toolErrors, long toolMs) {

    Tally plus(Tally other) {
        return new Tally(
                runs + other.runs,
                modelCalls + other.modelCalls,
                inputTokens + other.inputTokens,
                outputTokens + other.outputTokens,
                toolCalls + other.toolCalls,
                toolErrors + other.toolErrors,
                toolMs + other.toolMs);
    }
}
