package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Spending;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One reply of the model, and the calls in it, in call order.
 *
 * @param objection the text was not taken as the answer, and is left out of the conversation
 */
public record Step(
        Message.Assistant message, Spending spent, @Nullable String objection, List<Call> calls) {

    /** The model said something, and made no call. */
    public boolean isText() {
        return calls.isEmpty() && !message.text().isBlank();
    }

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
        return new Step(message, spent, objection, next);
    }
}
