package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.engine.memory.PromptMemory;

/** Numbers the pieces of one model request's reply, and passes them to the run's subscribers. */
final class DeltaListener implements ReplyListener {
    /** A delta is kept for late subscribers until its step ends. */
    private static final int BYTES_PER_DELTA = 80;

    private final Inbox inbox;
    private final PromptMemory.Reservation memory;
    private final int ask;
    private final int anchor;
    private int heard;

    DeltaListener(Inbox inbox, int ask, int anchor, PromptMemory.Reservation memory) {
        this.memory = memory;
        this.inbox = inbox;
        this.ask = ask;
        this.anchor = anchor;
    }

    @Override
    public void text(String text) {
        hear(new Delta.Text(text), text);
    }

    @Override
    public void call(int index, String name, String argumentsFragment) {
        hear(new Delta.OfCall(index, name, argumentsFragment), argumentsFragment);
    }

    @Override
    public void restarted() {
        hear(new Delta.Restarted(), "");
    }

    private void hear(Delta delta, String content) {
        memory.grow(BYTES_PER_DELTA + 2L * content.length());
        inbox.relay(ask, anchor, heard++, delta);
    }
}
