package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.journal.WaitingApproval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A run's journal, folded. It changes only while a decision or a replay builds it, so any thread may read it. */
public final class RunState {
    private final Plan plan;
    private final RunStart start;
    private final List<Step> steps = new ArrayList<>();
    private final List<Message> messages = new ArrayList<>();
    private final List<Milestone> milestones = new ArrayList<>();
    private final List<UUID> queuedBehind = new ArrayList<>();
    private final Map<String, WaitingApproval> surfaced = new HashMap<>();
    private ObjectNode valuesBeforeStep;
    private Usage usage = Usage.NONE;
    private int entries;
    private int ask;
    private long acceptedAt;
    private long askedAt;
    private @Nullable Long begunAt;
    private @Nullable Long endedAt;
    private @Nullable Ending ending;

    /** A run before its first entry. */
    public RunState(Plan plan, RunStart start) {
        this.plan = plan;
        this.start = start;
        this.valuesBeforeStep = start.values();
    }

    /** The state once these entries, stored at that time, have been added. */
    public RunState replay(List<Entry> stored, long at) {
        RunState next = copy();
        stored.forEach(entry -> next.apply(entry, at));
        return next;
    }

    public RunState copy() {
        RunState copy = new RunState(plan, start);
        copy.steps.addAll(steps);
        copy.messages.addAll(messages);
        copy.milestones.addAll(milestones);
        copy.queuedBehind.addAll(queuedBehind);
        copy.surfaced.putAll(surfaced);
        copy.valuesBeforeStep = valuesBeforeStep;
        copy.usage = usage;
        copy.entries = entries;
        copy.ask = ask;
        copy.acceptedAt = acceptedAt;
        copy.askedAt = askedAt;
        copy.begunAt = begunAt;
        copy.endedAt = endedAt;
        copy.ending = ending;
        return copy;
    }

    public void apply(Entry entry, long at) {
        entries++;
        if (entry instanceof Entry.OfCall change) {
            changeCall(change, at);
        } else if (entry instanceof Entry.StepTaken taken) {
            addStep(taken, at);
        } else if (entry instanceof Entry.Accepted) {
            acceptedAt = at;
        } else if (entry instanceof Entry.Began) {
            begin(at);
        } else if (entry instanceof Entry.Followed followed) {
            queuedBehind.add(followed.runId());
        } else if (entry instanceof Entry.Recovered) {
            ask++;
        } else if (entry instanceof Entry.Ended ended) {
            ending = ended.ending();
            endedAt = at;
            milestones.add(new Milestone.Finished());
        }
    }

    private void begin(long at) {
        begunAt = at;
        askedAt = at;
        messages.addAll(start.messages());
        milestones.add(new Milestone.Started());
        if (start.directCall() == null) {
            milestones.add(new Milestone.Said(new Message.User(start.input())));
        }
    }

    private void addStep(Entry.StepTaken taken, long at) {
        Message.Assistant message = taken.message();
        List<Call> calls = new ArrayList<>();
        for (Message.Call asked : message.calls()) {
            BoundTool tool = plan.tool(asked.name()).orElse(null);
            calls.add(new Call(asked, steps.size() + 1, tool, asked.arguments(), null, null, new Call.Unsent()));
        }
        valuesBeforeStep = values();
        steps.add(new Step(message, askedAt, at, taken.inputTokens(), taken.outputTokens(), calls));
        ask++;
        if (start.directCall() == null) {
            usage = usage.plus(new Usage(taken.inputTokens(), taken.outputTokens(), 1, at - askedAt, 0));
            if (!calls.isEmpty() || !message.text().isBlank()) {
                milestones.add(new Milestone.Said(message));
            }
        }
        closeStepIfDone(at);
    }

    private void changeCall(Entry.OfCall change, long at) {
        Call before = call(change.callId()).orElseThrow();
        Call call = before.after(change, at);
        steps.set(steps.size() - 1, steps.get(steps.size() - 1).with(call));
        if (before.progress() instanceof Call.Unsent && before.approval() == null) {
            milestones.add(new Milestone.CallStarted(call.isOpen() ? call : before));
        }
        for (WaitingApproval approval : call.waitingIn(start.id())) {
            if (surfaced.putIfAbsent(approval.id(), approval) == null) {
                milestones.add(new Milestone.ApprovalRequested(approval, call.step()));
            }
        }
        if (change instanceof Entry.CallEnded ended) {
            Long sentAt = call.sentAt();
            Usage own = new Usage(0, 0, 0, 0, sentAt == null ? 0 : at - sentAt);
            usage = usage.plus(ended.childUsage() == null ? own : ended.childUsage());
            milestones.add(new Milestone.CallFinished(call));
            closeStepIfDone(at);
        }
    }

    /** A reply joins the conversation together with all its results, so the conversation is valid at any moment. */
    private void closeStepIfDone(long at) {
        Step step = steps.get(steps.size() - 1);
        if (step.hasOpenCalls()) {
            return;
        }
        askedAt = at;
        if (!step.calls().isEmpty() || !step.message().text().isBlank()) {
            messages.add(step.message());
            step.calls().forEach(call -> messages.add(ResultText.message(call)));
        }
    }

    public RunStatus status() {
        if (ending != null) {
            return ending.status();
        }
        if (begunAt == null) {
            return RunStatus.QUEUED;
        }
        return approvals().isEmpty() ? RunStatus.RUNNING : RunStatus.AWAITING_APPROVAL;
    }

    public boolean hasEnded() {
        return ending != null;
    }

    public boolean isCalling() {
        return !steps.isEmpty() && steps.get(steps.size() - 1).hasOpenCalls();
    }

    /** Whether the run waits for the answer to that {@link Command.AskModel}. */
    public boolean isAsking(int which) {
        return which == ask && begunAt != null && ending == null && !isCalling();
    }

    public int ask() {
        return ask;
    }

    public ToolChoice toolChoice() {
        boolean answered = messages.size() > start.messages().size();
        return answered ? start.toolChoice().afterFirstStep() : start.toolChoice();
    }

    /** The calls of the latest step: the only ones that can be open. */
    public List<Call> latestCalls() {
        return steps.isEmpty() ? List.of() : steps.get(steps.size() - 1).calls();
    }

    public Optional<Call> call(String id) {
        for (int step = steps.size() - 1; step >= 0; step--) {
            for (Call call : steps.get(step).calls()) {
                if (call.id().equals(id)) {
                    return Optional.of(call);
                }
            }
        }
        return Optional.empty();
    }

    /** The held calls of this run and of the runs below it. */
    public List<WaitingApproval> approvals() {
        List<WaitingApproval> waiting = new ArrayList<>();
        latestCalls().forEach(call -> waiting.addAll(call.waitingIn(start.id())));
        return waiting;
    }

    /** Every approval that was ever requested here, by the id under which it was. */
    public Map<String, WaitingApproval> surfaced() {
        return Collections.unmodifiableMap(surfaced);
    }

    /** The agent's state: what it was before the latest step, with that step's results so far, in call order. */
    public ObjectNode values() {
        return StateValues.after(plan, valuesBeforeStep, latestCalls());
    }

    /** This run's part of the conversation. */
    public List<Message> messages() {
        return Collections.unmodifiableList(messages);
    }

    public List<Milestone> milestones() {
        return Collections.unmodifiableList(milestones);
    }

    public List<Step> steps() {
        return Collections.unmodifiableList(steps);
    }

    public List<UUID> queuedBehind() {
        return queuedBehind;
    }

    public int entries() {
        return entries;
    }

    public Plan plan() {
        return plan;
    }

    public RunStart start() {
        return start;
    }

    public Usage usage() {
        return usage;
    }

    public @Nullable Ending ending() {
        return ending;
    }

    public long acceptedAt() {
        return acceptedAt;
    }

    @Nullable
    public Long begunAt() {
        return begunAt;
    }

    public @Nullable Long endedAt() {
        return endedAt;
    }
}
