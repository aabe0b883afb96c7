package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.state.RunState;
import java.util.List;

/** Hears of entries once they are stored, on the replica that stored them, so nothing is heard twice. */
public interface RunListener {
    void stored(RunState run, List<Entry> entries, long at);
}
