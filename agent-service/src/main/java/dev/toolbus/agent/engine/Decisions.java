package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.Decision;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.Loop;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;

/** The decisions on the events that waited together, which become one journal row. */
final class Decisions {
    private static final Logger LOG = Logger.getLogger(Decisions.class);

    private final Loop loop;
    private final long at;
    private final List<Entry> entries = new ArrayList<>();
    private final List<Command> commands = new ArrayList<>();
    private final List<Delivery> deliveries = new ArrayList<>();
    private final List<Verdict> verdicts = new ArrayList<>();
    private final Map<Delivery, Refusal> refusals = new LinkedHashMap<>(0);
    private RunState state;

    private Decisions(Loop loop, RunState before, long at) {
        this.loop = loop;
        this.state = before;
        this.at = at;
    }

    /** Tells no sender anything yet, so it may run on any thread. */
    static Decisions on(List<Delivery> deliveries, Loop loop, RunState before, long at) {
        Decisions decisions = new Decisions(loop, before, at);
        deliveries.forEach(decisions::decide);
        return decisions;
    }

    /** A fault in the rules must end the run, not leave it waiting. */
    private void decide(Delivery delivery) {
        try {
            Decision decision = loop.decide(state, delivery.event(state), at);
            add(delivery, decision, decision.verdict());
        } catch (Refusal refused) {
            refusals.put(delivery, refused);
        } catch (RuntimeException | StackOverflowError fault) {
            LOG.errorf(fault, "Run %s could not be advanced", state.start().id());
            add(delivery, loop.decide(state, new Event.Broke(CommandRunner.INTERNAL_ERROR), at), Verdict.LATE);
        }
    }

    private void add(Delivery delivery, Decision decision, Verdict verdict) {
        state = decision.state();
        entries.addAll(decision.entries());
        commands.addAll(decision.commands());
        deliveries.add(delivery);
        verdicts.add(verdict);
    }

    void passOnRefusals() {
        refusals.forEach((delivery, refusal) -> delivery.outcome().fail(refusal));
    }

    boolean changeNothing() {
        return entries.isEmpty();
    }

    Append toAppend(int version, boolean hasEarlierCommands) {
        return new Append(state, version, entries, at, hasEarlierCommands || !commands.isEmpty(), null);
    }

    List<Command> commands() {
        return commands;
    }

    List<Delivery> deliveries() {
        return deliveries;
    }

    void answer() {
        for (int i = 0; i < deliveries.size(); i++) {
            deliveries.get(i).outcome().complete(new Outcome(verdicts.get(i), state));
        }
    }
}
