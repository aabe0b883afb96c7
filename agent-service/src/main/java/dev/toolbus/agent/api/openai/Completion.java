package dev.toolbus.agent.api.openai;

import dev.toolbus.agent.api.Failures;
import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.api.rest.EventStream;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Effect;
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
    private final Envelope.Factory envelopes;
    private final boolean mayAct;
    private RunEvent.@Nullable Started started;
    private @Nullable Envelope envelope;

    Completion(NewRun run, Console console, Envelope.Factory envelopes) {
        List<BoundTool> own = run.toolChoice().mode() == ToolChoice.Mode.NONE
                ? List.of()
                : run.plan().tools().stream()
                        .filter(tool -> !(tool.target() instanceof Target.Client))
                        .toList();
        // A typed answer may yet be sent back to the model, so none of it goes out before it is checked.
        this.text =
                new AnswerText(run.plan().outputSchema() != null ? Integer.MAX_VALUE : own.isEmpty() ? 0 : HELD_BACK);
        this.mayAct = own.stream().anyMatch(tool -> tool.effect() != Effect.READ_ONLY);
        this.console = console;
        this.envelopes = envelopes;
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

    Response streamed(Multi<RunEvent> events) {
        return new EventStream(events.invoke(this::open)
                        .onItem()
                        .transformToIterable(this::frames)
                        .onFailure()
                        .recoverWithMulti(failure -> Multi.createFrom().iterable(framesOf(explained(failure)))))
                .response();
    }

    private void open(RunEvent event) {
        if (event.data() instanceof RunEvent.Started first) {
            started = first;
            envelope = envelopes.of(first.id(), first.agent(), Instant.now().getEpochSecond());
        }
    }

    private List<EventStream.Frame> frames(RunEvent event) {
        Object data = event.data();
        if (data instanceof RunEvent.Started) {
            return envelope().opening();
        }
        if (data instanceof RunEvent.TextDelta delta) {
            return framesOf(text.hear(delta.text()));
        }
        if (data instanceof RunEvent.Restarted && event.id() == null) {
            text.restart();
        } else if (data instanceof RunEvent.Restarted
                || (data instanceof ChatMessage message && message.toolCalls() != null)) {
            text.stepWasNoAnswer();
        }
        return data instanceof Run run ? lastFrames(run) : List.of();
    }

    private List<EventStream.Frame> lastFrames(Run run) {
        Answer answer = Answer.of(run, console);
        List<EventStream.Frame> frames = new ArrayList<>(framesOf(text.finish(answer.content())
                .orElseThrow(() -> OpenAiError.ofRun(
                        502,
                        mayAct,
                        "answer_restarted",
                        "The model's reply broke off and was made again. Drop the text so far; the answer is at "
                                + console.linkTo(run.id())))));
        frames.addAll(envelope().closing(answer, run.usage()));
        return frames;
    }

    private List<EventStream.Frame> framesOf(List<String> pieces) {
        return pieces.stream().flatMap(piece -> envelope().text(piece).stream()).toList();
    }

    private List<EventStream.Frame> framesOf(OpenAiError error) {
        return envelope == null
                ? List.of(EventStream.Frame.ofText(null, Json.storable(error.body())))
                : envelope.failure(error);
    }

    private OpenAiError explained(Throwable failure) {
        if (failure instanceof OpenAiError error) {
            return error;
        }
        String why = Failures.asRefusal(failure)
                .map(refusal -> String.valueOf(refusal.getMessage()))
                .orElseGet(() -> Failures.report(failure));
        String where = started == null ? "" : " at " + console.linkTo(started.id());
        // The run goes on, so what it has not done yet it still may.
        return OpenAiError.ofRun(
                503,
                mayAct,
                "run_detached",
                "This reply was cut off, but the run goes on%s (%s)".formatted(where, why));
    }

    /** {@code run.started} is always the first event. */
    private Envelope envelope() {
        return Objects.requireNonNull(envelope);
    }
}
