package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Schemas;
import java.util.ArrayList;
import java.util.List;

/** A decision in the making. The rules change a run only by recording entries, so a replay gives the same state. */
final class Transition {
    private final Schemas schemas;
    private final RunLimits limits;
    private final long now;
    private final List<Entry> entries = new ArrayList<>();
    private final List<Command> commands = new ArrayList<>();
    private RunState state;

    Transition(RunState state, Schemas schemas, RunLimits limits, long now) {
        this.state = state;
        this.schemas = schemas;
        this.limits = limits;
        this.now = now;
    }

    void record(Entry entry) {
        entries.add(entry);
        state = state.replay(List.of(entry), now);
    }

    RunLimits limits() {
        return limits;
    }

    void command(Command command) {
        commands.add(command);
    }

    boolean changed() {
        return !entries.isEmpty();
    }

    RunState state() {
        return state;
    }

    Plan plan() {
        return state.plan();
    }

    Schemas schemas() {
        return schemas;
    }

    long now() {
        return now;
    }

    Decision decision(Verdict verdict) {
        return new Decision(state, entries, commands, verdict);
    }
}
