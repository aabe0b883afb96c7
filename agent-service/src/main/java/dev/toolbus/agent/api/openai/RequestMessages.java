package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.agent.validation.StrictJson;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Reads {@code messages}. Every call must have one result before the talk goes on; results are put in call order. */
final class RequestMessages {
    private static final int MAX_MESSAGES = 10_000;
    private static final int MAX_PARTS = 1000;
    private static final int MAX_CALLS = 1000;

    /** A call with no result yet, and the place that is kept for it. */
    private record Open(Field written, Message.Call call, int place) {}

    private final List<Message> messages = new ArrayList<>();
    private final List<Open> open = new ArrayList<>();

    private RequestMessages() {}

    static List<Message> read(Field written) {
        RequestMessages history = new RequestMessages();
        written.items(MAX_MESSAGES).forEach(history::add);
        history.requireAnswered();
        if (history.messages.isEmpty()) {
            throw written.refusal("has nothing to answer. Give at least one message that is not empty.");
        }
        return history.messages;
    }

    private void add(Field message) {
        Field role = message.get("role");
        String text = text(message.get("content"));
        switch (role.text()) {
            case "system", "developer" -> said(new Message.Instructions(text), text);
            case "user" -> said(new Message.User(text), text);
            case "assistant" -> reply(text, message.get("tool_calls").items(MAX_CALLS));
            case "tool" -> result(message.get("tool_call_id"), text);
            default -> throw role.notA("'system', 'developer', 'user', 'assistant' or 'tool'");
        }
    }

    private void said(Message message, String text) {
        requireAnswered();
        if (!text.isBlank()) {
            messages.add(message);
        }
    }

    private void reply(String text, List<Field> written) {
        requireAnswered();
        List<Message.Call> calls = written.stream().map(RequestMessages::call).toList();
        if (!text.isBlank() || !calls.isEmpty()) {
            messages.add(new Message.Assistant(text, calls, null));
        }
        for (int i = 0; i < calls.size(); i++) {
            Message.Call call = calls.get(i);
            open.add(new Open(written.get(i), call, messages.size()));
            messages.add(new Message.ToolResult(call.id(), call.name(), ""));
        }
    }

    /** Calls that share an id take their results in order. */
    private void result(Field id, String text) {
        String wanted = id.text();
        for (int i = 0; i < open.size(); i++) {
            Message.Call call = open.get(i).call();
            if (call.id().equals(wanted)) {
                messages.set(open.remove(i).place(), new Message.ToolResult(wanted, call.name(), text));
                return;
            }
        }
        throw id.notA("the id of an unanswered call in the tool_calls of the assistant message before it");
    }

    private void requireAnswered() {
        if (!open.isEmpty()) {
            Open first = open.get(0);
            throw first.written()
                    .refusal("has no result. Follow its message with one of role 'tool' whose tool_call_id is %s."
                            .formatted(Refusal.quote(first.call().id())));
        }
    }

    private static Message.Call call(Field call) {
        Field function = call.get("function");
        return new Message.Call(
                call.get("id").textOr(""), function.get("name").text(), arguments(function.get("arguments")), null);
    }

    /** OpenAI takes any text here, so what another model once wrote is kept even if it is no JSON object. */
    private static ObjectNode arguments(Field written) {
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

    private static String text(Field content) {
        return content.value().isArray()
                ? content.items(MAX_PARTS).stream().map(RequestMessages::part).collect(Collectors.joining("\n"))
                : content.textOr("");
    }

    private static String part(Field part) {
        Field type = part.get("type");
        return switch (type.text()) {
            case "text", "refusal" -> part.get(type.text()).text();
            default -> throw type.notA("'text': agents take no images, audio or files");
        };
    }
}
