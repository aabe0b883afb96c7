package dev.toolbus.agent.model;

import static java.util.Objects.requireNonNull;

import dev.toolbus.agent.engine.commands.ReplyListener;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes a reply on, on the context that asked. The listener hears of a restart only when it has something to drop. */
final class Relay implements ReplyListener {
    private final ReplyListener listener;
    private @Nullable List<Runnable> postponed;
    private boolean heard;
    private volatile boolean muted;

    Relay(ReplyListener listener) {
        this.listener = listener;
    }

    @Override
    public void text(String text) {
        heard = true;
        pass(() -> listener.text(text));
    }

    @Override
    public void call(int index, String name, String argumentsFragment) {
        heard = true;
        pass(() -> listener.call(index, name, argumentsFragment));
    }

    @Override
    public void restarted() {
        if (heard) {
            pass(listener::restarted);
        }
        heard = false;
    }

    /** Until {@link #resume}, one other thread may use the relay, and nothing reaches the listener. */
    void postpone() {
        postponed = new ArrayList<>();
    }

    void resume() {
        List<Runnable> events = requireNonNull(postponed);
        postponed = null;
        events.forEach(this::pass);
    }

    void mute() {
        muted = true;
    }

    private void pass(Runnable event) {
        if (postponed != null) {
            postponed.add(event);
        } else if (!muted) {
            event.run();
        }
    }
}
