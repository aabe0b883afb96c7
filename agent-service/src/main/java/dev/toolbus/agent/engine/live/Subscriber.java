package dev.toolbus.agent.engine.live;

import dev.toolbus.agent.loop.state.RunState;
import org.jspecify.annotations.Nullable;

/** A client that waits on a run, whichever replica advances it. It is called on the engine thread. */
public interface Subscriber {
    /** {@code state} is stored; {@code live} is the latest model request. */
    void see(RunState state, @Nullable LiveStep live);

    /** The run is gone, or this replica is stopping. */
    void dismiss(Throwable why);

    /** It has what it waited for, or its client has left. */
    boolean isDone();

    default boolean wantsDeltas() {
        return false;
    }
}
