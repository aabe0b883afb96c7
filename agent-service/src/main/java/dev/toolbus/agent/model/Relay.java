package dev.toolbus.agent.model;

import dev.toolbus.agent.engine.commands.ReplyListener;

/** Passes a reply on, so that the listener hears of a restart only when it has something to drop. */
final class Relay implements ReplyListener {
    private final ReplyListener listener;
    private boolean heard;
    private volatile boolean muted;

    Relay(ReplyListener listener) {
        this.listener = listener;
    }

    @Override
    public void text(String text) {
        heard = true;
        if (!muted) {
            listener.text(text);
        }
    }

    @Override
    public void call(int index, String name, String argumentsFragment) {
        heard = true;
        if (!muted) {
            listener.call(index, name, argumentsFragment);
        }
    }

    @Override
    public void restarted() {
        if (heard && !muted) {
            listener.restarted();
        }
        heard = false;
    }

    void mute() {
        muted = true;
    }
}
