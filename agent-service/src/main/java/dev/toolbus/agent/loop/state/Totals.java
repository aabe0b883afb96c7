package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Spending;
import dev.toolbus.agent.loop.journal.Usage;

/**
 * A run's running sums.
 *
 * @param usage with that of its children which have ended
 * @param own of its own steps alone
 * @param bytes what it takes in memory, by {@link Weight}
 * @param storedBytes of the outputs that are stored beside its journal
 * @param recoveries how often it has been recovered since it last made progress
 */
public record Totals(int entries, Usage usage, Spending own, long bytes, long storedBytes, int recoveries) {
    static final Totals NONE = new Totals(0, Usage.NONE, Spending.NONE, 0, 0, 0);

    Totals after(Entry entry, Usage spent) {
        Spending ownAfter = entry instanceof Entry.StepTaken ? own.plus(spent.spending()) : own;
        int stored = entry instanceof Entry.CallEnded ended && ended.stored() != null
                ? ended.stored().output().bytes()
                : 0;
        boolean standsStill = entry instanceof Entry.Followed
                || entry instanceof Entry.AttemptFailed
                || entry instanceof Entry.AttemptBegan;
        int inARow = entry instanceof Entry.Recovered ? recoveries + 1 : standsStill ? recoveries : 0;
        return new Totals(
                entries + 1, usage.plus(spent), ownAfter, bytes + Weight.of(entry), storedBytes + stored, inARow);
    }
}
