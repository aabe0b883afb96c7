package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.engine.live.Delta;

/** Numbers the pieces of one model request's reply, and passes them to the run's subscribers. */
final class DeltaListener implements ReplyListener {
    private final Inbox inbox;
    private final int ask;
    private final int anchor;
    private int heard;

    DeltaListener(Inbox inbox, int ask, int anchor) {
        this.inbox = inbox;
        this.ask = ask;
        this.anchor = anchor;
    }

    @Override
    public void text(String text) {
        hear(new Delta.Text(text));
    }

    @Override
    public void call(int index, String name, String argumentsFragment) {
        hear(new Delta.OfCall(index, name, argumentsFragment));
    }

    @Override
    public void restarted() {
        hear(new Delta.Restarted());
    }

    private void hear(Delta delta) {
        inbox.relay(ask, anchor, heard++, delta);
    }
}
