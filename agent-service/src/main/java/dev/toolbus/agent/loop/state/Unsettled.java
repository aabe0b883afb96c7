package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Effect;
import java.util.List;
import java.util.stream.Stream;

/** The calls of a run that may or may not have taken effect, so that a repeat of one does not double it. */
public final class Unsettled {
    static final Unsettled NONE = new Unsettled(List.of());

    private final List<Call> calls;

    private Unsettled(List<Call> calls) {
        this.calls = calls;
    }

    /** An idempotency key is settled once a call that carried it has succeeded. */
    Unsettled after(Call ended) {
        if (ended.status() == CallStatus.SUCCEEDED && !ended.keyId().equals(ended.id())) {
            return new Unsettled(calls.stream()
                    .filter(call -> !call.keyId().equals(ended.keyId()))
                    .toList());
        }
        boolean firstTimeout = ended.status() == CallStatus.TIMED_OUT
                && ended.sentAt() != null
                && ended.knownTool().effect() == Effect.IDEMPOTENT
                && ended.keyId().equals(ended.id());
        return firstTimeout || ended.status() == CallStatus.UNKNOWN
                ? new Unsettled(Stream.concat(calls.stream(), Stream.of(ended)).toList())
                : this;
    }

    /** Those of that status which called the same tool with the same arguments, oldest first. */
    public List<Call> repeatedBy(BoundTool tool, ObjectNode arguments, CallStatus status) {
        if (calls.isEmpty()) {
            return calls;
        }
        return calls.stream()
                .filter(call -> call.status() == status
                        && call.knownTool().alias().equals(tool.alias())
                        && call.arguments().equals(Unsettled::compareValues, arguments))
                .toList();
    }

    /** A model may write 5 once and 5.0 the next time. */
    private static int compareValues(JsonNode one, JsonNode other) {
        if (one.isNumber() && other.isNumber()) {
            return one.decimalValue().compareTo(other.decimalValue());
        }
        return one.equals(other) ? 0 : 1;
    }
}
