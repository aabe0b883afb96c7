package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.api.Failures;
import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.api.rest.EventStream;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.runs.ChatMessage;
import dev.toolbus.agent.runs.NewRun;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.agent.runs.RunEvent;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One reply, made from events that end with the {@link Run} as it has settled. */
final class Completion {
    /** Longer than a remark such as "Let me look that up", and about a second of a hosted model's output. */
    private static final int HELD_BACK = 300;

    private final Console console;
    private final AnswerText text;
    private final boolean usageChunk;
    private @Nullable Envelope envelope;

    Completion(NewRun run, Console console, boolean usageChunk) {
        boolean mayCallOwnTools = run.toolChoice().mode() != ToolChoice.Mode.NONE
                && !run.plan().tools().stream().allMatch(tool -> tool.target() instanceof Target.Client);
        this.text = new AnswerText(mayCallOwnTools ? HELD_BACK : 0);
        this.console = console;
        this.usageChunk = usageChunk;
    }

    Uni<Response> whole(Multi<RunEvent> events) {
        return events.invoke(this::open)
                .collect()
                .last()
                .map(last -> (Run) last.data())
                .map(run -> envelope().whole(Answer.of(run, console), run.usage()))
                .map(body -> Response.ok(body, MediaType.APPLICATION_JSON_TYPE).build())
                .onFailure()
                .recoverWithItem(failure -> explained(failure).response());
    }

    /** An error ends the stream in place of {@code [DONE]}, and OpenAI's clients raise it. */
    Response streamed(Multi<RunEvent> events) {
        Multi<String> data = events.invoke(this::open)
                .onItem()
                .transformToIterable(this::chunks)
                .map(Json::storable)
                .onCompletion()
                .continueWith("[DONE]")
                .onFailure()
                .recoverWithItem(failure -> Json.storable(explained(failure).body()));
        return new EventStream(data.map(line -> EventStream.Frame.ofText(null, line))).response();
    }

    private void open(RunEvent event) {
        if (event.data() instanceof RunEvent.Started started) {
            envelope = new Envelope(started.id(), started.agent(), Instant.now().getEpochSecond());
        }
    }

    private List<ObjectNode> chunks(RunEvent event) {
        Object data = event.data();
        if (data instanceof RunEvent.Started) {
            return List.of(envelope().opening());
        }
        if (data instanceof RunEvent.TextDelta delta) {
            return text.hear(delta.text()).stream().map(envelope()::text).toList();
        }
        if (data instanceof RunEvent.Restarted) {
            text.restart();
        } else if (data instanceof ChatMessage message && message.toolCalls() != null) {
            text.stepMadeCalls();
        }
        return data instanceof Run run ? lastChunks(run) : List.of();
    }

    private List<ObjectNode> lastChunks(Run run) {
        Answer answer = Answer.of(run, console);
        List<ObjectNode> chunks = new ArrayList<>();
        text.finish(answer.content())
                .orElseThrow(() -> new OpenAiError(
                        502,
                        "answer_restarted",
                        "The model's reply broke off and was made again. Drop the text so far; the answer is at "
                                + console.linkTo(run.id())))
                .forEach(piece -> chunks.add(envelope().text(piece)));
        for (int i = 0; i < answer.calls().size(); i++) {
            chunks.add(envelope().call(i, answer.calls().get(i)));
        }
        chunks.addAll(envelope().closing(answer.finishReason(), run.usage(), usageChunk));
        return chunks;
    }

    private OpenAiError explained(Throwable failure) {
        if (failure instanceof OpenAiError error) {
            return error;
        }
        String why = Failures.asRefusal(failure)
                .map(refusal -> String.valueOf(refusal.getMessage()))
                .orElseGet(() -> Failures.report(failure));
        String where = envelope == null ? "" : " at " + console.linkTo(envelope.runId());
        return new OpenAiError(
                503, "run_detached", "This reply was cut off, but the run goes on%s (%s)".formatted(where, why));
    }

    /** {@code run.started} is always the first event. */
    private Envelope envelope() {
        return Objects.requireNonNull(envelope);
    }
}
