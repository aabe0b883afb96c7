package dev.toolbus.agent.api.openai;

import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.runs.ChatMessage.ChatCall;
import dev.toolbus.agent.runs.HandOvers;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.agent.runs.ToolCall;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** What the client is told of a run that has ended or awaits approval. */
record Answer(String content, List<ChatCall> calls, String finishReason) {
    /** Throws an {@link OpenAiError} for a run that has no answer. */
    static Answer of(Run run, Console console) {
        String link = console.linkTo(run.id());
        if (run.status() == RunStatus.FAILED) {
            throw new OpenAiError(502, "run_failed", "The run failed: %s See %s".formatted(run.error(), link));
        }
        if (run.status() == RunStatus.CANCELLED) {
            throw new OpenAiError(409, "run_cancelled", "The run was cancelled. See " + link);
        }
        if (run.status() == RunStatus.AWAITING_APPROVAL) {
            return new Answer(approvalNotice(run, link), List.of(), "stop");
        }
        String output = Objects.requireNonNullElse(run.output(), "");
        String reason = String.valueOf(run.exitReason());
        if (reason.equals("text") || reason.startsWith("tool:")) {
            List<ChatCall> calls = HandOvers.of(run);
            return new Answer(output, calls, calls.isEmpty() ? "stop" : "tool_calls");
        }
        String notice = "The agent was stopped before it had an answer (%s). See %s".formatted(reason, link);
        return new Answer(output.isEmpty() ? notice : output + "\n\n" + notice, List.of(), "length");
    }

    private static String approvalNotice(Run run, String link) {
        String tools = run.toolCalls().stream()
                .filter(call -> call.status() == CallStatus.AWAITING_APPROVAL)
                .map(ToolCall::name)
                .distinct()
                .collect(Collectors.joining("`, `", "`", "`"));
        return "This run needs a person's approval to call %s. Approve or deny it, and read the answer, at %s"
                .formatted(tools, link);
    }
}
