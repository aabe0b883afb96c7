package dev.toolbus.agent.api.openai;

import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.loop.Reply;
import dev.toolbus.agent.loop.journal.CallStatus;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.runs.ChatMessage.ChatCall;
import dev.toolbus.agent.runs.HandOvers;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.agent.runs.ToolCall;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** What the client is told of a run that has ended or awaits approval. */
record Answer(String content, List<ChatCall> calls, Reply.Finish finish) {
    /** Throws an {@link OpenAiError} for a run that has no answer. */
    static Answer of(Run run, Console console) {
        String link = console.linkTo(run.id());
        String output = Objects.requireNonNullElse(run.output(), "");
        String reason = String.valueOf(run.exitReason());
        if (reason.equals("length") || reason.equals("content_filter")) {
            // With a schema such a run has failed, but clients expect the same reply as from a model.
            return new Answer(
                    output, List.of(), reason.equals("length") ? Reply.Finish.LENGTH : Reply.Finish.CONTENT_FILTER);
        }
        boolean acted = run.toolCalls().stream().anyMatch(ToolCall::mayHaveActed);
        if (run.status() == RunStatus.FAILED) {
            throw OpenAiError.ofRun(502, acted, "run_failed", "The run failed: %s See %s".formatted(run.error(), link));
        }
        if (run.status() == RunStatus.CANCELLED) {
            throw OpenAiError.ofRun(409, acted, "run_cancelled", "The run was cancelled. See " + link);
        }
        if (run.status() == RunStatus.AWAITING_APPROVAL) {
            return new Answer(approvalNotice(run, link), List.of(), Reply.Finish.COMPLETE);
        }
        if (reason.equals(Ending.TEXT) || reason.startsWith(Ending.TOOL)) {
            return new Answer(
                    run.result() == null ? output : run.result().toString(), HandOvers.of(run), Reply.Finish.COMPLETE);
        }
        String notice = "The agent was stopped before it had an answer (%s). See %s".formatted(reason, link);
        return new Answer(output.isEmpty() ? notice : output + "\n\n" + notice, List.of(), Reply.Finish.LENGTH);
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
