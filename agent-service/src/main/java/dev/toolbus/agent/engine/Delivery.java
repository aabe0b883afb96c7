package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.Event;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Promise;
import java.util.function.Function;

/** An event on its way to a run. It is kept, through conflicts and outages, until it has an outcome. */
final class Delivery {
    private final Function<RunState, Event> event;
    private final Promise<Outcome> outcome = Promise.promise();
    private final boolean heavy;
    private boolean read;

    Delivery(Function<RunState, Event> event, boolean heavy) {
        this.event = event;
        this.heavy = heavy;
    }

    Event event(RunState state) {
        return event.apply(state);
    }

    /** Deciding on it takes long, so that is done on another thread. */
    boolean isHeavy() {
        return heavy;
    }

    Promise<Outcome> outcome() {
        return outcome;
    }

    /** The journal has been read since the event arrived. */
    void markRead() {
        read = true;
    }

    boolean wasRead() {
        return read;
    }
}
