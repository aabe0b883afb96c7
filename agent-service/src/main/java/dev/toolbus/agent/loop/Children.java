package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.journal.WaitingApproval;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Agents as tools. A child tells its parent of two things: which approvals it waits for, and how it ended. */
public final class Children {
    private Children() {}

    /** What a {@link Command.ReportToParent} delivers. */
    public static Event.ChildReported report(RunState child, RunStart.Parent parent) {
        return new Event.ChildReported(
                parent.callId(), child.totals().entries(), child.approvals(), child.ending(), child.usage());
    }

    static void reportChanges(Transition run, RunState before) {
        RunState after = run.state();
        if (after.start().parent() != null
                && (after.hasEnded() != before.hasEnded() || !after.approvals().equals(before.approvals()))) {
            run.command(new Command.ReportToParent());
        }
    }

    static Verdict hear(Transition run, Event.ChildReported report) {
        return Results.ifOut(run, report.callId(), call -> {
            if (report.ending() != null) {
                finish(run, call, report.ending(), report.usage());
                return Verdict.APPLIED;
            }
            if (call.progress() instanceof Call.InChild known && known.sequence() >= report.sequence()) {
                return Verdict.REPEATED;
            }
            List<WaitingApproval> approvals = new ArrayList<>();
            report.approvals().forEach(approval -> approvals.add(surfaced(run.state(), approvals, approval)));
            run.record(new Entry.ChildWaits(call.id(), report.sequence(), approvals));
            return Verdict.APPLIED;
        });
    }

    private static void finish(Transition run, Call call, Ending ending, Usage usage) {
        if (ending.answers()) {
            JsonNode output = Objects.requireNonNullElseGet(
                    ending.result(), () -> TextNode.valueOf(String.valueOf(ending.output())));
            Results.succeed(run, call, output, usage);
            return;
        }
        String why = switch (ending.status()) {
            case FAILED -> "The agent failed: " + ending.error();
            case CANCELLED -> "The agent was cancelled.";
            default -> "The agent was stopped before it had an answer: %s.".formatted(ending.exitReason());
        };
        run.record(new Entry.CallEnded(call.id(), CallStatus.FAILED, null, why, usage, null));
    }

    /** A child's call keeps its id in the parent, unless something else there has that id. */
    private static WaitingApproval surfaced(RunState parent, List<WaitingApproval> siblings, WaitingApproval approval) {
        for (WaitingApproval known : parent.surfaced().values()) {
            if (known.isSameCall(approval)) {
                return known;
            }
        }
        String id = approval.id();
        for (int suffix = 2; isTaken(parent, siblings, id); suffix++) {
            id = approval.id() + "-" + suffix;
        }
        return approval.knownAs(id);
    }

    private static boolean isTaken(RunState parent, List<WaitingApproval> siblings, String id) {
        return parent.call(id).isPresent()
                || parent.surfaced().containsKey(id)
                || siblings.stream().anyMatch(sibling -> sibling.id().equals(id));
    }
}
