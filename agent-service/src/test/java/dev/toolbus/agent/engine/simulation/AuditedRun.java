package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.simulation.Broker.CallKey;
import dev.toolbus.agent.engine.simulation.Tables.JournalRow;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.Attempt;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A run as its stored rows tell it, whatever any engine believed. */
record AuditedRun(RunRow row, List<Entry> entries, RunState state, List<Call> calls) {
    static AuditedRun replay(RunRow row) {
        List<Entry> entries = new ArrayList<>();
        RunState state = new RunState(Agents.plan(row.start.planId()), row.start);
        for (JournalRow stored : row.journal) {
            List<Entry> parsed = JournalFormat.read(stored.entries());
            entries.addAll(parsed);
            state = state.replay(parsed, stored.at());
        }
        return new AuditedRun(
                row,
                entries,
                state,
                state.steps().stream().flatMap(step -> step.calls().stream()).toList());
    }

    CallKey key(Call call) {
        return new CallKey(row.id(), call.id());
    }

    long count(Class<? extends Entry> kind) {
        return entries.stream().filter(kind::isInstance).count();
    }

    long count(Class<? extends Entry.OfCall> kind, Call call) {
        return entries.stream()
                .filter(entry ->
                        kind.isInstance(entry) && kind.cast(entry).callId().equals(call.id()))
                .count();
    }

    boolean exitedOn(String reason) {
        return state.ending() != null && reason.equals(state.ending().exitReason());
    }

    boolean failedWith(String words) {
        return state.ending() != null && String.valueOf(state.ending().error()).contains(words);
    }

    /** Counts what only the journal shows. */
    void countOccurrences(World world) {
        RunStart.Parent parent = row.start.parent();
        world.count(Occurrence.RECOVERY, count(Entry.Recovered.class) > 0);
        world.count(Occurrence.RETRY, count(Entry.RetryPlanned.class) > 0);
        world.count(Occurrence.QUEUED_TURN, count(Entry.Followed.class) > 0);
        world.count(Occurrence.NESTED_CHILD, parent != null && parent.depth() > 1);
        world.count(Occurrence.TREE_BUDGET_SPENT, parent != null && exitedOn("max_total_tokens"));
        world.count(Occurrence.TREE_COST_SPENT, parent != null && exitedOn("max_cost"));
        world.count(Occurrence.RUN_TIMED_OUT, exitedOn("timeout"));
        world.count(Occurrence.RUN_TOO_LARGE, failedWith("too large"));
        for (Call call : calls) {
            boolean answered = call.status() == CallStatus.SUCCEEDED;
            world.count(Occurrence.REPEAT_KEPT_ITS_KEY, !call.keyId().equals(call.id()));
            world.count(Occurrence.OUTPUT_BY_REFERENCE, call.stored() != null);
            world.count(
                    Occurrence.LARGE_OUTPUT_INLINE, answered && call.name().equals("report") && call.stored() == null);
            world.count(
                    Occurrence.CHILD_WAITED_FOR_ROOM,
                    call.startedChild()
                            && Objects.requireNonNull(call.sentAt())
                                    > state.attempts().stream()
                                                    .filter(attempt -> attempt.step() == call.step())
                                                    .mapToLong(Attempt::endedAt)
                                                    .max()
                                                    .orElseThrow()
                                            + 200);
        }
    }

    @Override
    public String toString() {
        return row.toString();
    }
}
