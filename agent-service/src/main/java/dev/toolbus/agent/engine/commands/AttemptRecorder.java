package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Fence;
import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.validation.Refusal;

/** Puts one step's retries and fallbacks into the journal, unless a replica that could not read them is running. */
final class AttemptRecorder implements AttemptListener {
    private final Inbox inbox;
    private final Fence fence;
    private final int ask;

    AttemptRecorder(Inbox inbox, Fence fence, int ask) {
        this.inbox = inbox;
        this.fence = fence;
        this.ask = ask;
    }

    @Override
    public void failed(String error) {
        deliver(new Event.AttemptFailed(ask, error));
    }

    @Override
    public void began(String model) {
        deliver(new Event.AttemptBegan(ask, model));
    }

    /** The format is looked at on each decision, because a write that is refused for it is decided again. */
    private void deliver(Event event) {
        inbox.deliver(latest -> {
            if (fence.format() < JournalFormat.SECOND) {
                throw Refusal.unavailable("A replica of an earlier release is running.");
            }
            return event;
        });
    }
}
