package dev.toolbus.agent.loop.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.StoredOutput;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.WaitingApproval;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A tool call and how far it has come.
 *
 * @param step counted from 1
 * @param tool null if the agent has no such tool
 * @param arguments with values from state and a person's edits
 * @param sentAt when it was first sent
 * @param keyId the call whose idempotency key it carries: itself, or an earlier one that timed out
 */
public record Call(
        Message.Call asked,
        int step,
        @Nullable BoundTool tool,
        ObjectNode arguments,
        @Nullable Approval approval,
        @Nullable Long sentAt,
        String keyId,
        Progress progress) {

    public record Approval(boolean approved, String by, boolean edited) {}

    public sealed interface Progress {}

    /** Not sent yet: just made, just approved, or waiting for a sibling that writes state which it reads. */
    public record Unsent() implements Progress {}

    public record Held(long since) implements Progress {}

    public record Sent(
            @Nullable Long deadline, int attempt, @Nullable String claimId) implements Progress {}

    public record BackingOff(Sent failed, long retryAt, String error) implements Progress {}

    /** Sent to a child run, which has reported. */
    public record InChild(int sequence, List<WaitingApproval> approvals) implements Progress {}

    public record Ended(
            CallStatus status,
            @Nullable JsonNode output,
            @Nullable StoredOutput stored,
            @Nullable String error,
            long at)
            implements Progress {}

    public String id() {
        return asked.id();
    }

    /** As registered, or as the model wrote it if there is no such tool. */
    public String name() {
        return tool == null ? asked.name() : tool.name();
    }

    public @Nullable String service() {
        return tool != null && tool.target() instanceof Target.Service target ? target.service() : null;
    }

    /** For a call that got past the first check. */
    public BoundTool knownTool() {
        return Objects.requireNonNull(tool);
    }

    public boolean isForClient() {
        return tool != null && tool.target() instanceof Target.Client;
    }

    public boolean startedChild() {
        return sentAt != null && knownTool().target() instanceof Target.Agent;
    }

    public boolean isOpen() {
        return !(progress instanceof Ended);
    }

    public CallStatus status() {
        if (progress instanceof Ended ended) {
            return ended.status();
        }
        return progress instanceof Held ? CallStatus.AWAITING_APPROVAL : CallStatus.PENDING;
    }

    public JsonNode output() {
        return progress instanceof Ended ended && ended.output() != null ? ended.output() : NullNode.getInstance();
    }

    /** If there is one, {@link #output} is only a placeholder. */
    public @Nullable StoredOutput stored() {
        return progress instanceof Ended ended ? ended.stored() : null;
    }

    public @Nullable String error() {
        return progress instanceof Ended ended ? ended.error() : null;
    }

    public boolean isClaimed() {
        return progress instanceof Sent sent && sent.claimId() != null;
    }

    Call after(Entry.OfCall entry, long at) {
        if (entry instanceof Entry.CallHeld held) {
            return new Call(asked, step, tool, or(held.arguments()), approval, sentAt, keyId, new Held(at));
        }
        if (entry instanceof Entry.CallDecided decided) {
            Approval given = new Approval(decided.approved(), decided.by(), decided.arguments() != null);
            return new Call(asked, step, tool, or(decided.arguments()), given, sentAt, keyId, new Unsent());
        }
        if (entry instanceof Entry.CallSent sent) {
            int attempt = progress instanceof BackingOff retry ? retry.failed().attempt() + 1 : 1;
            Sent next = new Sent(sent.deadline(), attempt, null);
            String key = sent.keyOf() == null ? keyId : sent.keyOf();
            return new Call(asked, step, tool, or(sent.arguments()), approval, sentAt == null ? at : sentAt, key, next);
        }
        return new Call(asked, step, tool, arguments, approval, sentAt, keyId, progressAfter(entry, at));
    }

    private Progress progressAfter(Entry.OfCall entry, long at) {
        if (entry instanceof Entry.CallEnded ended) {
            return new Ended(ended.status(), ended.output(), ended.stored(), ended.error(), at);
        }
        if (entry instanceof Entry.ChildWaits waits) {
            return new InChild(waits.sequence(), waits.approvals());
        }
        Sent sent = progress instanceof BackingOff retry ? retry.failed() : (Sent) progress;
        if (entry instanceof Entry.RetryPlanned retry) {
            return new BackingOff(sent, retry.retryAt(), retry.error());
        }
        if (entry instanceof Entry.CallClaimed claimed) {
            return new Sent(sent.deadline(), sent.attempt(), claimed.claimId());
        }
        throw new IllegalArgumentException("No fold for " + entry.getClass());
    }

    private ObjectNode or(@Nullable ObjectNode changed) {
        return changed == null ? arguments : changed;
    }

    /** What waits in this call: itself, or calls of its child run. */
    List<WaitingApproval> waitingIn(UUID runId) {
        if (progress instanceof Held held) {
            return List.of(new WaitingApproval(id(), runId, id(), service(), name(), arguments, held.since()));
        }
        return progress instanceof InChild child ? child.approvals() : List.of();
    }
}
