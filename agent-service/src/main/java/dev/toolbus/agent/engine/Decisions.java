package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.Decision;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Loop;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.List;
import org.jboss.logging.Logger;

/** The decisions on all the events that waited together, which become one journal row. */
record Decisions(
        RunState state,
        long at,
        List<Entry> entries,
        List<Command> commands,
        List<Delivery> deliveries,
        List<Verdict> verdicts) {
    private static final Logger LOG = Logger.getLogger(Decisions.class);

    static Decisions decide(Loop loop, RunState before, List<Delivery> deliveries, long now) {
        RunState state = before;
        List<Entry> entries = new ArrayList<>();
        List<Command> commands = new ArrayList<>();
        List<Verdict> verdicts = new ArrayList<>();
        for (Delivery delivery : deliveries) {
            Decision decision = decide(loop, state, delivery, now);
            state = decision.state();
            entries.addAll(decision.entries());
            commands.addAll(decision.commands());
            verdicts.add(decision.verdict());
        }
        return new Decisions(state, now, entries, commands, deliveries, verdicts);
    }

    /** A fault in the rules must end the run, not leave it waiting. */
    private static Decision decide(Loop loop, RunState state, Delivery delivery, long now) {
        try {
            return loop.decide(state, delivery.event(state), now);
        } catch (RuntimeException | StackOverflowError fault) {
            LOG.errorf(fault, "Run %s could not be advanced", state.start().id());
            Decision failed = loop.decide(state, new Event.Broke(CommandRunner.INTERNAL_ERROR), now);
            return new Decision(failed.state(), failed.entries(), failed.commands(), Verdict.LATE);
        }
    }

    void answer() {
        for (int i = 0; i < deliveries.size(); i++) {
            deliveries.get(i).outcome().complete(new Outcome(verdicts.get(i), state));
        }
    }
}
