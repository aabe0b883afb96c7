package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.state.RunState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row for a run's journal. Version 1 creates the run.
 *
 * @param state with the entries applied
 * @param inOutbox this replica has commands to carry out afterwards, so the run must be recovered if it dies
 */
public record Append(
        RunState state,
        int version,
        List<Entry> entries,
        long at,
        boolean inOutbox,
        @Nullable String idempotencyKey) {

    public int format() {
        return JournalFormat.of(entries);
    }

    /** It leads to every open command of the run, which therefore leaves all other outboxes. */
    public boolean recovers() {
        return entries.stream().anyMatch(Entry.Recovered.class::isInstance);
    }
}
