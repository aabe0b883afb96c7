package dev.toolbus.agent.loop;

import java.util.UUID;

/** What to do once a decision's entries are stored. Carrying a command out twice is harmless. */
public sealed interface Command {
    /** Answered by {@link Event.TurnCame}, at once or when the runs ahead have ended. */
    record AwaitTurn() implements Command {}

    record WakeNextTurn(UUID runId) implements Command {}

    record AskModel(int ask) implements Command {}

    /** Hand the call to its tool's {@link Target}. */
    record SendCall(String callId) implements Command {}

    /** Answered by {@link Event.RoomGranted}, unless there is none. */
    record AskForRoom(int children) implements Command {}

    record CancelChild(String callId) implements Command {}

    record ReportToParent() implements Command {}
}
