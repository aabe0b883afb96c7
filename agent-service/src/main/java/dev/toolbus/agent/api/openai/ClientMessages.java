package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.agent.validation.StrictJson;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The history that a client sends. Every call must have one result before the talk goes on; results are put in call order. */
final class ClientMessages {
    static final int MAX_MESSAGES = 10_000;
    static final int MAX_CALLS = 1000;
    private static final int MAX_PARTS = 1000;

    /** A call, and where the request has it. */
    record Asked(Field written, Message.Call call) {}

    /** A call with no result yet, and the place that is kept for it. */
    private record Open(Asked asked, int place) {}

    private final List<Message> messages = new ArrayList<>();
    private final List<Open> open = new ArrayList<>();
    private final String howToAnswer;

    /** {@code howToAnswer} is the remedy for a call without a result, and is followed by the call's id. */
    ClientMessages(String howToAnswer) {
        this.howToAnswer = howToAnswer;
    }

    void said(Message message) {
        requireAnswered();
        if (!message.text().isBlank()) {
            messages.add(message);
        }
    }

    void reply(String text, List<Asked> calls) {
        requireAnswered();
        if (!text.isBlank() || !calls.isEmpty()) {
            messages.add(
                    new Message.Assistant(text, calls.stream().map(Asked::call).toList(), null));
        }
        for (Asked asked : calls) {
            open.add(new Open(asked, messages.size()));
            messages.add(new Message.ToolResult(asked.call().id(), asked.call().name(), ""));
        }
    }

    /** Calls that share an id take their results in order. */
    void result(Field id, String text) {
        String wanted = id.text();
        for (int i = 0; i < open.size(); i++) {
            Message.Call call = open.get(i).asked().call();
            if (call.id().equals(wanted)) {
                messages.set(open.remove(i).place(), new Message.ToolResult(wanted, call.name(), text));
                return;
            }
        }
        throw id.notA("the id of an unanswered call in the assistant's reply before it");
    }

    List<Message> all(Field written) {
        requireAnswered();
        if (messages.isEmpty()) {
            throw written.refusal("has nothing to answer. Give at least one message that is not empty.");
        }
        return messages;
    }

    /** OpenAI takes any text as arguments, so what another model once wrote is kept even if it is no JSON object. */
    static ObjectNode arguments(Field written) {
        if (written.value() instanceof ObjectNode object) {
            return object;
        }
        String text = written.textOr("").strip();
        try {
            return StrictJson.read(text, ObjectNode.class);
        } catch (Refusal notAnObject) {
            return Json.object().put("arguments", text);
        }
    }

    static String text(Field content) {
        return content.value().isArray()
                ? content.items(MAX_PARTS).stream().map(ClientMessages::part).collect(Collectors.joining("\n"))
                : content.textOr("");
    }

    private static String part(Field part) {
        Field type = part.get("type");
        return switch (type.text()) {
            case "text", "input_text", "output_text" -> part.get("text").text();
            case "refusal" -> part.get("refusal").text();
            default -> throw type.notA("'text': agents take no images, audio or files");
        };
    }

    private void requireAnswered() {
        if (!open.isEmpty()) {
            Asked first = open.get(0).asked();
            throw first.written()
                    .refusal("has no result. %s %s."
                            .formatted(howToAnswer, Refusal.quote(first.call().id())));
        }
    }
}
