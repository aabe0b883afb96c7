package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Step;
import dev.toolbus.agent.store.journal.RunSummary;
import dev.toolbus.protocol.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A run as clients get it. A child's calls are among {@code toolCalls} while they await approval. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record Run(
        UUID id,
        UUID conversationId,
        String agent,
        RunStatus status,
        @Nullable String output,
        @Nullable String exitReason,
        @Nullable String error,
        int steps,
        ObjectNode state,
        List<ToolCall> toolCalls,
        RunUsage usage,
        List<ModelStep> modelSteps,
        String input,
        String team,
        @Nullable String user,
        @Nullable UUID parentRunId,
        Instant createdAt,
        @Nullable Instant finishedAt) {

    public record RunUsage(
            long inputTokens, long outputTokens, int modelCalls, long modelMs, long toolMs, long totalMs) {}

    public record ModelStep(Instant startedAt, Instant finishedAt, long inputTokens, long outputTokens) {}

    static Run of(RunState run) {
        RunStart start = run.start();
        Ending ending = run.ending();
        List<ModelStep> steps = start.directCall() == null
                ? run.steps().stream().map(Run::modelStep).toList()
                : List.of();
        return new Run(
                start.id(),
                start.conversationId(),
                run.plan().agent(),
                run.status(),
                ending == null ? null : ending.output(),
                ending == null ? null : ending.exitReason(),
                ending == null ? null : ending.error(),
                steps.size(),
                run.values(),
                toolCalls(run),
                usage(run),
                steps,
                start.input(),
                start.team(),
                start.user(),
                start.parent() == null ? null : start.parent().runId(),
                Instant.ofEpochMilli(run.acceptedAt()),
                instant(run.endedAt()));
    }

    /** For the reply to a cancel, when all that is known of the run is its row. */
    static Run unread(RunSummary row) {
        Instant end = Objects.requireNonNullElseGet(row.finishedAt(), Instant::now);
        return new Run(
                row.id(),
                row.conversationId(),
                row.agent(),
                row.status(),
                null,
                null,
                "This replica could not read the run, so its steps, calls, state and usage are left out here.",
                0,
                Json.object(),
                List.of(),
                new RunUsage(
                        0, 0, 0, 0, 0, Duration.between(row.createdAt(), end).toMillis()),
                List.of(),
                row.input(),
                row.team(),
                null,
                null,
                row.createdAt(),
                row.finishedAt());
    }

    static @Nullable Instant instant(@Nullable Long millis) {
        return millis == null ? null : Instant.ofEpochMilli(millis);
    }

    private static List<ToolCall> toolCalls(RunState run) {
        List<ToolCall> calls = new ArrayList<>();
        for (Step step : run.steps()) {
            for (Call call : step.calls()) {
                calls.add(ToolCall.of(run, call));
                if (call.progress() instanceof Call.InChild child) {
                    child.approvals().forEach(approval -> calls.add(ToolCall.waiting(approval, call.step())));
                }
            }
        }
        return calls;
    }

    private static RunUsage usage(RunState run) {
        Usage usage = run.usage();
        long end = Objects.requireNonNullElseGet(run.endedAt(), System::currentTimeMillis);
        return new RunUsage(
                usage.inputTokens(),
                usage.outputTokens(),
                usage.modelCalls(),
                usage.modelMs(),
                usage.toolMs(),
                end - run.acceptedAt());
    }

    private static ModelStep modelStep(Step step) {
        return new ModelStep(
                Instant.ofEpochMilli(step.askedAt()),
                Instant.ofEpochMilli(step.repliedAt()),
                step.inputTokens(),
                step.outputTokens());
    }
}
