package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ChildRuns;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Effect;
import dev.toolbus.agent.loop.journal.WaitingApproval;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A tool call as clients get it.
 *
 * @param runId differs from the run that lists it only for a child's call that awaits approval
 * @param service null for a call of an agent, of the tool search or of an unknown tool
 * @param startedAt when it was first sent
 * @param mayHaveActed it was sent, and its tool is not read-only
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record ToolCall(
        String id,
        UUID runId,
        int step,
        @Nullable String service,
        String name,
        ObjectNode arguments,
        CallStatus status,
        @Nullable JsonNode output,
        @Nullable String error,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable UUID childRunId,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String decidedBy,
        @JsonIgnore boolean forClient,
        @JsonIgnore boolean mayHaveActed) {

    static ToolCall of(RunState run, Call call) {
        Call.Ended ended = call.progress() instanceof Call.Ended result ? result : null;
        return new ToolCall(
                call.id(),
                run.start().id(),
                call.step(),
                call.service(),
                call.name(),
                call.arguments(),
                call.status(),
                ended == null ? null : ended.stored() == null ? ended.output() : StoredJson.output(ended.stored()),
                call.error(),
                Run.instant(call.sentAt()),
                ended == null ? null : Instant.ofEpochMilli(ended.at()),
                call.startedChild() ? ChildRuns.idOf(run, call) : null,
                call.approval() == null ? null : call.approval().by(),
                call.isForClient(),
                call.sentAt() != null && call.knownTool().effect() != Effect.READ_ONLY);
    }

    static ToolCall waiting(WaitingApproval approval, int step) {
        return new ToolCall(
                approval.id(),
                approval.runId(),
                step,
                approval.service(),
                approval.name(),
                approval.arguments(),
                CallStatus.AWAITING_APPROVAL,
                null,
                null,
                null,
                null,
                null,
                null,
                false,
                false);
    }
}
