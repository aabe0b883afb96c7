package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.AttemptStatus;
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
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A run's journal, folded. It is immutable, and the next state shares all that has not changed. */
public final class RunState {
    private final Plan plan;
    private final RunStart start;
    private AppendOnlyList<Step> earlierSteps = new AppendOnlyList<>();
    private @Nullable Step latestStep;
    private AppendOnlyList<Message> messages = new AppendOnlyList<>();
    private AppendOnlyList<Milestone> milestones = new AppendOnlyList<>();
    private AppendOnlyList<UUID> queuedBehind = new AppendOnlyList<>();
    private Map<String, WaitingApproval> surfaced = Map.of();
    private Unsettled unsettled = Unsettled.NONE;
    private ObjectNode valuesBeforeStep;
    private Totals totals = Totals.NONE;
    private Attempts attempts = Attempts.none();
    private int ask;
    private long acceptedAt;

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
        RunState next = new RunState(this);
        for (Entry entry : stored) {
            Usage spent = next.apply(entry, at);
            next.totals = next.totals.after(entry, spent);
        }
        return next;
    }

    private RunState(RunState from) {
        plan = from.plan;
        start = from.start;
        earlierSteps = from.earlierSteps;
        latestStep = from.latestStep;
        messages = from.messages;
        milestones = from.milestones;
        queuedBehind = from.queuedBehind;
        surfaced = from.surfaced;
        unsettled = from.unsettled;
        valuesBeforeStep = from.valuesBeforeStep;
        totals = from.totals;
        ask = from.ask;
        acceptedAt = from.acceptedAt;
        attempts = from.attempts;
        begunAt = from.begunAt;
        endedAt = from.endedAt;
        ending = from.ending;
    }

    /** Gives what the entry spent. A stored entry must go on making the milestones that it made: they are event ids. */
    private Usage apply(Entry entry, long at) {
        if (entry instanceof Entry.OfCall change) {
            return changeCall(change, at);
        } else if (entry instanceof Entry.StepTaken taken) {
            return addStep(taken, at);
        } else if (entry instanceof Entry.Accepted) {
            acceptedAt = at;
        } else if (entry instanceof Entry.Began) {
            begin(at);
        } else if (entry instanceof Entry.Followed followed) {
            queuedBehind = queuedBehind.plus(followed.runId());
        } else if (entry instanceof Entry.AttemptBegan began) {
            return waited(attempts.begin(steps().size() + 1, began.model(), at));
        } else if (entry instanceof Entry.AttemptFailed failed) {
            return waited(attempts.end(AttemptStatus.FAILED, failed.error(), at));
        } else if (entry instanceof Entry.Recovered recovered) {
            return recover(recovered, at);
        } else if (entry instanceof Entry.Ended ended) {
            return end(ended, at);
        } else {
            throw new IllegalArgumentException("No fold for " + entry.getClass());
        }
        return Usage.NONE;
    }

    private void begin(long at) {
        begunAt = at;
        attempts = attempts.begin(1, plan.model(), at);
        start.messages().forEach(this::add);
        add(new Milestone.Started());
        if (start.directCall() == null) {
            add(new Milestone.Said(new Message.User(start.input())));
        }
    }

    private Usage recover(Entry.Recovered recovered, long at) {
        ask++;
        return !recovered.lostAttempt()
                ? Usage.NONE
                : waited(attempts.end(AttemptStatus.FAILED, "The replica that asked was lost.", at)
                        .begin(steps().size() + 1, plan.model(), at));
    }

    private Usage waited(Attempts next) {
        Usage spent = Usage.waiting(next.countedUntil() - attempts.countedUntil(), 0);
        attempts = next;
        return spent;
    }

    /** Calls are still open only if a replica cancelled the run without reading it. */
    private Usage end(Entry.Ended ended, long at) {
        Ending how = ended.ending();
        for (Call call : latestCalls()) {
            if (call.isOpen()) {
                changeCall(Unanswered.because(how, call), at);
            }
        }
        ending = how;
        endedAt = at;
        add(new Milestone.Finished());
        return ended.attempt() == null ? Usage.NONE : waited(attempts.end(ended.attempt(), how.error(), at));
    }

    private Usage addStep(Entry.StepTaken taken, long at) {
        Message.Assistant message = taken.message();
        valuesBeforeStep = values();
        if (latestStep != null) {
            earlierSteps = earlierSteps.plus(latestStep);
        }
        List<Call> calls = new ArrayList<>();
        for (Message.Call asked : message.calls()) {
            BoundTool tool = plan.tool(asked.name()).orElse(null);
            calls.add(new Call(
                    asked,
                    earlierSteps.size() + 1,
                    tool,
                    asked.arguments(),
                    null,
                    null,
                    asked.id(),
                    new Call.Unsent()));
        }
        ask++;
        Usage spent = Usage.NONE;
        if (start.directCall() == null) {
            String model = Objects.requireNonNullElse(taken.model(), plan.model());
            spent = taken.usage().plus(waited(attempts.succeed(earlierSteps.size() + 1, model, taken, at)));
            if (taken.objection() != null) {
                add(new Milestone.Withdrawn());
            } else if (!calls.isEmpty() || !message.text().isBlank()) {
                add(new Milestone.Said(message));
            }
        }
        setLatest(new Step(message, spent.spending(), taken.objection(), calls), at);
        return spent;
    }

    private Usage changeCall(Entry.OfCall change, long at) {
        Call before = call(change.callId()).orElseThrow();
        Call call = before.after(change, at);
        if (before.progress() instanceof Call.Unsent && before.approval() == null) {
            add(new Milestone.CallStarted(call.isOpen() ? call : before));
        }
        for (WaitingApproval approval : call.waitingIn(start.id())) {
            if (!surfaced.containsKey(approval.id())) {
                surfaced = new HashMap<>(surfaced);
                surfaced.put(approval.id(), approval);
                add(new Milestone.ApprovalRequested(approval, call.step()));
            }
        }
        Usage spent = Usage.NONE;
        if (change instanceof Entry.CallEnded ended) {
            Long sentAt = call.sentAt();
            spent = ended.childUsage() != null
                    ? ended.childUsage()
                    : Usage.waiting(0, sentAt == null ? 0 : at - sentAt);
            unsettled = unsettled.after(call);
            add(new Milestone.CallFinished(call));
        }
        setLatest(Objects.requireNonNull(latestStep).with(call), at);
        return spent;
    }

    /** A reply joins the conversation together with all its results, so the conversation is valid at any moment. */
    private void setLatest(Step step, long at) {
        latestStep = step;
        if (step.hasOpenCalls()) {
            return;
        }
        attempts = attempts.begin(earlierSteps.size() + 2, plan.model(), at);
        if (!step.calls().isEmpty() || (step.isText() && step.objection() == null)) {
            add(step.message());
            step.calls().forEach(call -> add(ResultText.message(call)));
        }
    }

    private void add(Message message) {
        messages = messages.plus(message);
    }

    private void add(Milestone milestone) {
        milestones = milestones.plus(milestone);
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
        return latestStep != null && latestStep.hasOpenCalls();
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
        return latestStep == null ? List.of() : latestStep.calls();
    }

    public Optional<Call> call(String id) {
        List<Step> steps = steps();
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
        return messages;
    }

    public List<Milestone> milestones() {
        return milestones;
    }

    public List<Step> steps() {
        return latestStep == null ? List.of() : earlierSteps.followedBy(latestStep);
    }

    public List<Attempt> attempts() {
        return attempts.list(isAsking(ask));
    }

    /** With the time for which it has been waiting for a model, if it still is. */
    public Usage usageAt(long now) {
        return isAsking(ask) ? usage().plus(Usage.waiting(Math.max(0, now - attempts.countedUntil()), 0)) : usage();
    }

    public List<UUID> queuedBehind() {
        return queuedBehind;
    }

    public Totals totals() {
        return totals;
    }

    public Unsettled unsettled() {
        return unsettled;
    }

    public Plan plan() {
        return plan;
    }

    public RunStart start() {
        return start;
    }

    public Usage usage() {
        return totals.usage();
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
