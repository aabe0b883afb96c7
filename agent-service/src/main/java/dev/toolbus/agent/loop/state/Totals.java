package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Usage;

/**
 * A run's running sums.
 *
 * @param usage with that of its children which have ended
 * @param ownTokens of its own steps alone
 * @param bytes what it takes in memory, by {@link Weight}
 * @param storedBytes of the outputs that are stored beside its journal
 * @param recoveries how often it has been recovered since it last made progress
 */
public record Totals(int entries, Usage usage, long ownTokens, long bytes, long storedBytes, int recoveries) {
    static final Totals NONE = new Totals(0, Usage.NONE, 0, 0, 0, 0);

    Totals after(Entry entry, Usage spent) {
        long tokens = entry instanceof Entry.StepTaken ? spent.totalTokens() : 0;
        int stored = entry instanceof Entry.CallEnded ended && ended.stored() != null
                ? ended.stored().output().bytes()
                : 0;
        int inARow =
                entry instanceof Entry.Recovered ? recoveries + 1 : entry instanceof Entry.Followed ? recoveries : 0;
        return new Totals(
                entries + 1,
                usage.plus(spent),
                ownTokens + tokens,
                bytes + Weight.of(entry),
                storedBytes + stored,
                inARow);
    }
}
