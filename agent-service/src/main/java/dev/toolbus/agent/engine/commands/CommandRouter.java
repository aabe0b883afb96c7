package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.Commands;
import dev.toolbus.agent.engine.Inbox;
import dev.toolbus.agent.loop.Command;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import jakarta.inject.Singleton;

/** Gives each of the loop's commands to the class that carries it out. */
@Singleton
public class CommandRouter implements Commands {
    private final AskModel model;
    private final SendCall calls;
    private final ChildRuns children;
    private final AskForRoom room;
    private final Turns turns;

    public CommandRouter(AskModel model, SendCall calls, ChildRuns children, AskForRoom room, Turns turns) {
        this.model = model;
        this.calls = calls;
        this.children = children;
        this.room = room;
        this.turns = turns;
    }

    @Override
    public Future<?> carryOut(Command command, RunState run, Inbox inbox) {
        if (command instanceof Command.AskModel ask) return model.ask(ask.ask(), run, inbox);
        if (command instanceof Command.SendCall send) return calls.send(send.callId(), run, inbox);
        if (command instanceof Command.AskForRoom ask) return room.ask(ask.children(), run, inbox);
        if (command instanceof Command.CancelChild cancel) return children.cancel(cancel.callId(), run, inbox);
        if (command instanceof Command.ReportToParent) return children.report(run, inbox);
        if (command instanceof Command.AwaitTurn) return turns.await(run.start().id(), inbox);
        if (command instanceof Command.WakeNextTurn wake) return turns.await(wake.runId(), inbox);
        throw new IllegalArgumentException("No way to carry out " + command.getClass());
    }
}
