package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.StateValues;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A call's way out: values from state go in, the schema is checked, a person approves if one must, and it is sent. */
final class Sending {
    static final int MAX_CALLS_IN_A_STEP = 128;
    private static final int TOOLS_NAMED_IN_AN_ERROR = 40;

    private final Transition run;
    private int roomForChildren;
    private int waitingForRoom;

    private Sending(Transition run, int roomForChildren) {
        this.run = run;
        this.roomForChildren = roomForChildren;
    }

    /** What rules a call out whatever its arguments are. */
    static Optional<String> objection(Plan plan, ProposedCall call, int index) {
        if (index >= MAX_CALLS_IN_A_STEP) {
            return Optional.of(
                    "A step may make at most %d calls. Make this one in the next step.".formatted(MAX_CALLS_IN_A_STEP));
        }
        if (call.problem() != null || plan.tool(call.name()).isPresent()) {
            return Optional.ofNullable(call.problem());
        }
        return Optional.of("There is no tool named '%s'. %s".formatted(call.name(), alternatives(plan)));
    }

    private static String alternatives(Plan plan) {
        if (plan.tools().isEmpty()) {
            return "Answer without tools.";
        }
        if (plan.tools().size() > TOOLS_NAMED_IN_AN_ERROR) {
            return "Call one of the tools that you were given.";
        }
        return plan.tools().stream().map(BoundTool::alias).collect(Collectors.joining(", ", "Call one of: ", "."));
    }

    /** Gives the number of calls of agents that are ready but must wait for room. */
    static int releaseReadyCalls(Transition run, int roomForChildren) {
        Sending sending = new Sending(run, roomForChildren);
        // A call that ended on the spot may free or doom its siblings.
        boolean again = true;
        while (again) {
            again = sending.releaseEach();
        }
        return sending.waitingForRoom;
    }

    /** True if a call ended. */
    private boolean releaseEach() {
        waitingForRoom = 0;
        boolean ended = false;
        for (int index = 0; index < run.state().latestCalls().size(); index++) {
            if (run.limits().passedBy(run.state()).isPresent()) {
                return false;
            }
            List<Call> calls = run.state().latestCalls();
            Call call = calls.get(index);
            boolean unsent = call.progress() instanceof Call.Unsent;
            if ((unsent || call.progress() instanceof Call.Held)
                    && ExitRules.fatalCall(run.state()).isPresent()) {
                end(call, CallStatus.CANCELLED, "Not run, because another call failed the run.");
            } else if (unsent && call.approval() != null) {
                send(call, null);
            } else if (unsent && !StateOrder.mustWait(calls, index)) {
                release(call);
            }
            ended |= call.isOpen() && !run.state().latestCalls().get(index).isOpen();
        }
        return ended;
    }

    private void release(Call call) {
        BoundTool tool = call.knownTool();
        ObjectNode arguments = StateValues.inject(run.state(), tool, call.arguments());
        Optional<String> fault = StateValues.missingInput(tool, arguments)
                .or(() -> run.schemas()
                        .violation(tool.parameters(), arguments)
                        .map(violation ->
                                "The arguments do not fit the schema of %s: %s Call it again with them mended."
                                        .formatted(tool.alias(), sentence(violation))))
                .or(() -> repeatsUnknown(tool, arguments));
        ObjectNode changed = tool.inputsFromState().isEmpty() ? null : arguments;
        if (fault.isPresent()) {
            end(call, CallStatus.INVALID, fault.get());
        } else if (tool.approval()) {
            run.record(new Entry.CallHeld(call.id(), changed));
        } else {
            send(call, changed);
        }
    }

    private Optional<String> repeatsUnknown(BoundTool tool, ObjectNode arguments) {
        List<Call> earlier = run.state().unsettled().repeatedBy(tool, arguments, CallStatus.UNKNOWN);
        return earlier.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "Not run: call %s was the same, and it is unknown whether it happened, so this could do it twice. Check with another tool, or ask the user."
                                .formatted(earlier.get(0).id()));
    }

    private void send(Call call, @Nullable ObjectNode changed) {
        BoundTool tool = call.knownTool();
        boolean startsChild = tool.target() instanceof Target.Agent;
        Optional<String> spent = startsChild ? Budgets.spent(run.state()) : Optional.empty();
        if (tool.target() instanceof Target.Client) {
            run.record(new Entry.CallEnded(call.id(), CallStatus.SUCCEEDED, NullNode.getInstance(), null, null, null));
        } else if (spent.isPresent()) {
            end(call, CallStatus.CANCELLED, "Not run, because the run has spent its %s.".formatted(spent.get()));
        } else if (startsChild && !takeRoomForChild()) {
            waitingForRoom++;
        } else {
            Long deadline = tool.target() instanceof Target.Service
                    ? Budgets.least(run.now() + tool.timeoutMs(), Budgets.deadline(run.state()))
                    : null;
            String keyOf = keyToKeep(tool, changed == null ? call.arguments() : changed);
            run.record(new Entry.CallSent(call.id(), changed, deadline, keyOf));
            run.command(new Command.SendCall(call.id()));
        }
    }

    /** A parent lends its own place to one child at a time, so a tree goes on however full the platform is. */
    private boolean takeRoomForChild() {
        boolean lent = run.state().latestCalls().stream().anyMatch(call -> call.isOpen() && call.startedChild());
        return !lent || roomForChildren-- > 0;
    }

    /** Two identical calls in one step mean two effects, so they never share a key. */
    private @Nullable String keyToKeep(BoundTool tool, ObjectNode arguments) {
        for (Call timedOut : run.state().unsettled().repeatedBy(tool, arguments, CallStatus.TIMED_OUT)) {
            if (run.state().latestCalls().stream()
                    .noneMatch(call -> call.keyId().equals(timedOut.keyId()))) {
                return timedOut.keyId();
            }
        }
        return null;
    }

    private void end(Call call, CallStatus status, String why) {
        run.record(Entry.CallEnded.withError(call.id(), status, why));
    }

    private static String sentence(String text) {
        return text.endsWith(".") ? text : text + ".";
    }
}
