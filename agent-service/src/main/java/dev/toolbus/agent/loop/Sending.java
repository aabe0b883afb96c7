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

    private Sending() {}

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

    /** Goes round again after a call that ended on the spot, since that may free or doom its siblings. */
    static void releaseReadyCalls(Transition run) {
        boolean again = true;
        while (again) {
            again = false;
            for (int index = 0; index < run.state().latestCalls().size(); index++) {
                List<Call> calls = run.state().latestCalls();
                Call call = calls.get(index);
                boolean unsent = call.progress() instanceof Call.Unsent;
                if ((unsent || call.progress() instanceof Call.Held)
                        && ExitRules.fatalCall(run.state()).isPresent()) {
                    end(run, call, CallStatus.CANCELLED, "Not run, because another call failed the run.");
                } else if (unsent && call.approval() != null) {
                    send(run, call, null);
                } else if (unsent && !StateOrder.mustWait(calls, index)) {
                    release(run, call);
                }
                again |= call.isOpen() && !run.state().latestCalls().get(index).isOpen();
            }
        }
    }

    private static void release(Transition run, Call call) {
        BoundTool tool = call.knownTool();
        ObjectNode arguments = StateValues.inject(run.state(), tool, call.arguments());
        Optional<String> fault = StateValues.missingInput(tool, arguments)
                .or(() -> run.schemas()
                        .violation(tool.parameters(), arguments)
                        .map(violation ->
                                "The arguments do not fit the schema of %s: %s Call it again with them mended."
                                        .formatted(tool.alias(), sentence(violation))));
        ObjectNode changed = tool.inputsFromState().isEmpty() ? null : arguments;
        if (fault.isPresent()) {
            end(run, call, CallStatus.INVALID, fault.get());
        } else if (tool.approval()) {
            run.record(new Entry.CallHeld(call.id(), changed));
        } else {
            send(run, call, changed);
        }
    }

    private static void send(Transition run, Call call, @Nullable ObjectNode arguments) {
        BoundTool tool = call.knownTool();
        if (tool.target() instanceof Target.Client) {
            run.record(new Entry.CallEnded(call.id(), CallStatus.SUCCEEDED, NullNode.getInstance(), null, null));
        } else if (tool.target() instanceof Target.Agent && Budgets.isOutOfTokens(run.state())) {
            end(run, call, CallStatus.CANCELLED, "Not run, because the run has spent its max_total_tokens.");
        } else {
            Long deadline = tool.target() instanceof Target.Service
                    ? Budgets.least(run.now() + tool.timeoutMs(), Budgets.deadline(run.state()))
                    : null;
            run.record(new Entry.CallSent(call.id(), arguments, deadline));
            run.command(new Command.SendCall(call.id()));
        }
    }

    private static void end(Transition run, Call call, CallStatus status, String why) {
        run.record(Entry.CallEnded.withError(call.id(), status, why));
    }

    private static String sentence(String text) {
        return text.endsWith(".") ? text : text + ".";
    }
}
