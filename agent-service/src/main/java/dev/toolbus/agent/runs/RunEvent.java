package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolbus.agent.engine.live.Delta;
import dev.toolbus.agent.loop.state.Milestone;
import dev.toolbus.agent.loop.state.RunState;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An event as clients get it. Only a stored one has an {@code id}: its number in the run, from 1. */
public record RunEvent(@Nullable Integer id, String type, Object data) {
    private static final String RESTARTED = "step.restarted";

    public record Started(UUID id, UUID conversationId, String agent) {}

    public record TextDelta(String text) {}

    public record CallDelta(int index, String name, String arguments) {}

    public record Restarted() {}

    /** An event's own fields, and the run's metadata beside them. */
    record WithMetadata(@JsonUnwrapped Object event, Map<String, String> metadata) {}

    static RunEvent stored(int id, Milestone milestone, RunState run) {
        RunEvent event = plain(id, milestone, run);
        Map<String, String> metadata = run.start().metadata();
        return metadata == null || event.data() instanceof Run
                ? event
                : new RunEvent(id, event.type(), new WithMetadata(event.data(), metadata));
    }

    private static RunEvent plain(int id, Milestone milestone, RunState run) {
        if (milestone instanceof Milestone.Said said) {
            return new RunEvent(id, "message", ChatMessage.of(said.message()));
        }
        if (milestone instanceof Milestone.Withdrawn) {
            return new RunEvent(id, RESTARTED, new Restarted());
        }
        if (milestone instanceof Milestone.CallStarted started) {
            return new RunEvent(id, "tool_call.started", ToolCall.of(run, started.call()));
        }
        if (milestone instanceof Milestone.CallFinished finished) {
            return new RunEvent(id, "tool_call.finished", ToolCall.of(run, finished.call()));
        }
        if (milestone instanceof Milestone.ApprovalRequested held) {
            return new RunEvent(id, "approval.requested", ToolCall.waiting(held.approval(), held.step()));
        }
        if (milestone instanceof Milestone.Finished) {
            return new RunEvent(id, "run.finished", Run.of(run));
        }
        if (milestone instanceof Milestone.Started) {
            return new RunEvent(
                    id,
                    "run.started",
                    new Started(
                            run.start().id(),
                            run.start().conversationId(),
                            run.plan().agent()));
        }
        throw new IllegalArgumentException("No event for " + milestone.getClass());
    }

    static RunEvent live(Delta delta) {
        if (delta instanceof Delta.Text text) {
            return new RunEvent(null, "text.delta", new TextDelta(text.text()));
        }
        if (delta instanceof Delta.OfCall call) {
            return new RunEvent(null, "tool_call.delta", new CallDelta(call.index(), call.name(), call.arguments()));
        }
        if (delta instanceof Delta.Restarted) {
            return new RunEvent(null, RESTARTED, new Restarted());
        }
        throw new IllegalArgumentException("No event for " + delta.getClass());
    }
}
