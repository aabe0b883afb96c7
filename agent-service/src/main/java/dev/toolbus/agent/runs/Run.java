package dev.toolbus.agent.runs;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.AttemptStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.loop.state.Attempt;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Step;
import dev.toolbus.agent.store.journal.RunSummary;
import dev.toolbus.protocol.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
        @Nullable JsonNode result,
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
        Map<String, String> metadata,
        @Nullable UUID parentRunId,
        Instant createdAt,
        @Nullable Instant finishedAt) {

    /** {@code cost} is null if no model that replied had prices. */
    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record RunUsage(
            long inputTokens,
            long cachedInputTokens,
            long outputTokens,
            @Nullable BigDecimal cost,
            int modelCalls,
            long modelMs,
            long toolMs,
            long totalMs) {}

    /** One request to a model. A step that was retried, or that fell back, has several. */
    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record ModelStep(
            int step,
            String model,
            AttemptStatus status,
            Instant startedAt,
            @Nullable Instant finishedAt,
            long inputTokens,
            long cachedInputTokens,
            long outputTokens,
            @Nullable BigDecimal cost,
            @Nullable String error) {}

    static Run of(RunState run) {
        RunStart start = run.start();
        Ending ending = run.ending();

        return new Run(
                start.id(),
                start.conversationId(),
                run.plan().agent(),
                run.status(),
                ending == null ? null : ending.output(),
                ending == null ? null : ending.result(),
                ending == null ? null : ending.exitReason(),
                ending == null ? null : ending.error(),
                start.directCall() == null ? run.steps().size() : 0,
                run.values(),
                toolCalls(run),
                usage(run),
                run.attempts().stream().map(Run::modelStep).toList(),
                start.input(),
                start.team(),
                start.user(),
                Objects.requireNonNullElse(start.metadata(), Map.of()),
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
                null,
                "This replica could not read the run, so its steps, calls, state and usage are left out here.",
                0,
                Json.object(),
                List.of(),
                new RunUsage(
                        0,
                        0,
                        0,
                        null,
                        0,
                        0,
                        0,
                        Duration.between(row.createdAt(), end).toMillis()),
                List.of(),
                row.input(),
                row.team(),
                null,
                Map.of(),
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
        long end = Objects.requireNonNullElseGet(run.endedAt(), System::currentTimeMillis);
        Usage usage = run.usageAt(end);
        return new RunUsage(
                usage.inputTokens(),
                usage.cachedInputTokens(),
                usage.outputTokens(),
                usage.cost(),
                usage.modelCalls(),
                usage.modelMs(),
                usage.toolMs(),
                end - run.acceptedAt());
    }

    private static ModelStep modelStep(Attempt attempt) {
        Usage usage = attempt.usage();
        return new ModelStep(
                attempt.step(),
                attempt.model(),
                attempt.status(),
                Instant.ofEpochMilli(attempt.startedAt()),
                instant(attempt.endedAt()),
                usage.inputTokens(),
                usage.cachedInputTokens(),
                usage.outputTokens(),
                usage.cost(),
                attempt.error());
    }
}
