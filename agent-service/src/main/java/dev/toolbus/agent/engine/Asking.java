package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.state.RunState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run's model request in flight, if any, and the earlier turns of its conversation, which never change. */
public final class Asking {
    private @Nullable List<Message> history;
    private @Nullable Runnable abort;
    private int ask;

    public void began(int which, Runnable howToAbort) {
        abort();
        ask = which;
        abort = howToAbort;
    }

    public void ended() {
        abort = null;
    }

    /** The run was cancelled, timed out or recovered elsewhere. */
    void abortUnlessWanted(RunState state) {
        if (!state.isAsking(ask)) {
            abort();
        }
    }

    void abort() {
        Runnable inFlight = abort;
        abort = null;
        if (inFlight != null) {
            inFlight.run();
        }
    }

    public boolean isInFlight() {
        return abort != null;
    }

    @Nullable
    public List<Message> history() {
        return history;
    }

    public void remember(List<Message> earlierTurns) {
        history = earlierTurns;
    }
}
