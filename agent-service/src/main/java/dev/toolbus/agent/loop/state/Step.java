package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.Message;
import java.util.ArrayList;
import java.util.List;

/** One reply of the model, and the calls in it, in call order. */
public record Step(
        Message.Assistant message,
        long askedAt,
        long repliedAt,
        long inputTokens,
        long outputTokens,
        List<Call> calls) {

    boolean hasOpenCalls() {
        for (Call call : calls) {
            if (call.isOpen()) {
                return true;
            }
        }
        return false;
    }

    Step with(Call changed) {
        List<Call> next = new ArrayList<>(calls);
        next.replaceAll(call -> call.id().equals(changed.id()) ? changed : call);
        return new Step(message, askedAt, repliedAt, inputTokens, outputTokens, next);
    }
}
