package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.state.Call;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** A call that reads a state key waits for the calls of its step that write it. In a circle, the earlier goes first. */
final class StateOrder {
    private StateOrder() {}

    static boolean mustWait(List<Call> calls, int reader) {
        for (int writer = 0; writer < calls.size(); writer++) {
            if (needs(calls, reader, writer) && (writer < reader || !leadsTo(calls, writer, reader, new BitSet()))) {
                return true;
            }
        }
        return false;
    }

    private static boolean leadsTo(List<Call> calls, int from, int to, BitSet visited) {
        visited.set(from);
        for (int next = 0; next < calls.size(); next++) {
            if (!visited.get(next) && needs(calls, from, next) && (next == to || leadsTo(calls, next, to, visited))) {
                return true;
            }
        }
        return false;
    }

    private static boolean needs(List<Call> calls, int reader, int writer) {
        Call reading = calls.get(reader);
        Call writing = calls.get(writer);
        return reader != writer
                && reading.progress() instanceof Call.Unsent
                && writing.isOpen()
                && !Collections.disjoint(
                        reading.knownTool().inputsFromState().keySet(),
                        writing.knownTool().outputsToState().keySet());
    }
}
