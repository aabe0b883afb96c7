package dev.toolbus.agent.engine;

import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import java.util.UUID;
import java.util.function.Function;

/** All that a command can do to its own run and to others. */
public interface Inbox {
    /** To the command's own run. The event is made from the state that it is decided on. */
    default Future<Outcome> deliver(Function<RunState, Event> event) {
        return deliver(event, false);
    }

    /** A {@code heavy} event is made and decided on another thread. */
    Future<Outcome> deliver(Function<RunState, Event> event, boolean heavy);

    /** Fails with a 404 refusal if there is no such run, and as an outage while this replica cannot take it in. */
    Future<Outcome> deliverTo(UUID runId, Event event);

    /** Works on a run that this replica cannot take in, too. */
    Future<Void> cancel(UUID runId);

    /** Does nothing if a run with that id exists. */
    Future<Void> create(Plan plan, RunStart start);

    /** Completes once the run no longer waits for that answer of the model: it was stored, or the run has moved on. */
    Future<Void> superseded(int ask);

    /** For the run's subscribers. {@code index} counts the deltas of that request, from 0. */
    void relay(int ask, int anchor, int index, Delta delta);
}
