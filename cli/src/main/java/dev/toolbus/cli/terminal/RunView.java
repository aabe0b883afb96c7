package dev.toolbus.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.client.Event;
import dev.toolbus.cli.support.Json;
import dev.toolbus.cli.terminal.Screen.Style;
import java.util.Locale;
import java.util.function.Consumer;

/** Shows a run as it happens: the agent's words on one screen, and calls, results and cost on the other. */
public final class RunView implements Consumer<Event> {
    private static final int WIDTH = 200;

    private final Screen words;
    private final Screen trace;
    private final StringBuilder streamed = new StringBuilder();
    private String lastMessage = "";
    private boolean midLine;

    public RunView(Screen words, Screen trace) {
        this.words = words;
        this.trace = trace;
    }

    @Override
    public void accept(Event event) {
        JsonNode data = event.data();
        switch (event.name()) {
            case "text.delta" -> stream(data.path("text").asText());
            case "step.restarted" -> restart();
            case "message" -> {
                if (data.path("role").asText().equals("assistant")) {
                    complete(Json.text(data.path("content")));
                }
            }
            case "tool_call.started" -> started(data);
            case "approval.requested" -> endLine();
            case "tool_call.finished" -> result(data);
            case "run.finished" -> finish(data);
            default -> {}
        }
    }

    /** Shows a run as the API has it now, whether or not it has ended. */
    public void recap(JsonNode run) {
        trace.line(Style.BOLD, Json.text(run.path("agent")) + "> " + Json.text(run.path("input")));
        for (JsonNode call : run.path("tool_calls")) {
            switch (call.path("status").asText()) {
                case "awaiting_approval" ->
                    trace.line(
                            Style.YELLOW,
                            ApprovalPrompt.summary(call) + " (call "
                                    + call.path("id").asText() + ")");
                case "pending" -> started(call);
                default -> {
                    started(call);
                    result(call);
                }
            }
        }
        finish(run);
    }

    static String name(JsonNode call) {
        String service = Json.text(call.path("service"));
        return (service.isEmpty() ? "" : service + "/") + Json.text(call.path("name"));
    }

    private void stream(String text) {
        streamed.append(text);
        write(text);
    }

    private void restart() {
        if (!streamed.isEmpty()) {
            note(Style.YELLOW, "The model is answering again from the start.", "");
            streamed.setLength(0);
        }
    }

    /** Deltas can be lost; the stored message has the whole text. */
    private void complete(String text) {
        String shown = streamed.toString().strip();
        String whole = text.strip();
        if (!whole.startsWith(shown)) {
            endLine();
            write(whole);
        } else if (!whole.equals(shown)) {
            String rest = whole.substring(shown.length());
            write(streamed.toString().endsWith(shown) ? rest : rest.stripLeading());
        }
        endLine();
        streamed.setLength(0);
        lastMessage = whole;
    }

    private void started(JsonNode call) {
        note(Style.CYAN, "→ " + name(call), Json.text(call.path("arguments")));
    }

    private void result(JsonNode call) {
        String status = call.path("status").asText();
        if (status.equals("succeeded")) {
            note(Style.GREEN, "✓ " + name(call), Json.text(call.path("output")));
        } else {
            note(Style.RED, "✗ " + name(call), status + ": " + Json.text(call.path("error")));
        }
    }

    private void finish(JsonNode run) {
        String output = Json.text(run.path("output")).strip();
        if (!output.isEmpty() && !output.equals(lastMessage)) {
            complete(output);
        }
        endLine();
        String status = run.path("status").asText();
        String reason = Json.text(run.path("exit_reason"));
        if (status.equals("failed")) {
            trace.line(Style.RED, "The run failed: " + Json.text(run.path("error")));
        } else if (!status.equals("completed")) {
            trace.line(Style.YELLOW, "The run is " + status.replace('_', ' ') + ".");
        } else if (Outcome.of(run) == Outcome.LIMITED) {
            trace.line(
                    Style.YELLOW,
                    switch (reason) {
                        case "length" -> "The answer was cut off at the model's limit on tokens.";
                        case "content_filter" ->
                            "The model refused, or its provider's content filter stopped the answer.";
                        default -> "The run was stopped by a limit: " + reason;
                    });
        }
        JsonNode usage = run.path("usage");
        trace.line(
                Style.DIM,
                String.format(
                        Locale.ROOT,
                        "%,d tokens in, %,d out%s · %.2f s · run %s",
                        usage.path("input_tokens").asLong(),
                        usage.path("output_tokens").asLong(),
                        usage.hasNonNull("cost")
                                ? " · cost "
                                        + usage.get("cost")
                                                .decimalValue()
                                                .stripTrailingZeros()
                                                .toPlainString()
                                : "",
                        usage.path("total_ms").asLong() / 1000.0,
                        run.path("id").asText()));
    }

    private void note(Style style, String subject, String detail) {
        endLine();
        trace.print(style, SafeText.brief(subject, WIDTH))
                .line(Style.DIM, detail.isEmpty() ? "" : " " + SafeText.brief(detail, WIDTH));
    }

    private void write(String text) {
        if (!text.isEmpty()) {
            words.print(Style.PLAIN, text);
            midLine = !text.endsWith("\n");
        }
    }

    private void endLine() {
        if (midLine) {
            write("\n");
        }
    }
}
