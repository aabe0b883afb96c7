package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;

/** Carries out the loop's commands. */
public interface Commands {
    /**
     * Completes when a crash could no longer lose the command. One that fails with an outage is tried again, on the
     * run's latest state.
     */
    Future<?> carryOut(Command command, RunState state, Inbox inbox);
}
