package dev.toolbus.agent.loop.journal;

/** What a run and its children have spent. Calls that overlap each count in full towards {@code toolMs}. */
public record Usage(long inputTokens, long outputTokens, int modelCalls, long modelMs, long toolMs) {
    public static final Usage NONE = new Usage(0, 0, 0, 0, 0);

    public long totalTokens() {
        return inputTokens + outputTokens;
    }

    public Usage plus(Usage more) {
        return new Usage(
                inputTokens + more.inputTokens,
                outputTokens + more.outputTokens,
                modelCalls + more.modelCalls,
                modelMs + more.modelMs,
                toolMs + more.toolMs);
    }
}
