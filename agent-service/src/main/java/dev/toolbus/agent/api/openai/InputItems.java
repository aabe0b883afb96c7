package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.validation.Bounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads the {@code input} of a request in the Responses protocol. */
final class InputItems {
    private final ClientMessages history = new ClientMessages("Follow it with a function_call_output whose call_id is");
    private final Map<String, JsonNode> referred;
    /** The assistant's items come one by one, and make one reply. */
    private final List<String> said = new ArrayList<>();

    private final List<ClientMessages.Asked> calls = new ArrayList<>();

    private InputItems(Map<String, JsonNode> referred) {
        this.referred = referred;
    }

    /** {@code referred} has the items that the input names by id. */
    static List<Message> read(Field instructions, Field input, Map<String, JsonNode> referred) {
        InputItems items = new InputItems(referred);
        items.history.said(new Message.Instructions(instructions.textOr("")));
        if (input.value().isTextual()) {
            items.history.said(new Message.User(input.text()));
        } else {
            input.items(ClientMessages.MAX_MESSAGES).forEach(items::add);
        }
        items.endReply();
        return items.history.all(input);
    }

    /** The ids of earlier output that the input names instead of repeating it. */
    static List<String> references(Field input) {
        return input.value().isTextual()
                ? List.of()
                : input.items(ClientMessages.MAX_MESSAGES).stream()
                        .filter(InputItems::isReference)
                        .map(item -> item.get("id").text())
                        .toList();
    }

    private static boolean isReference(Field item) {
        return item.get("type")
                .textOr(item.get("role").isAbsent() && !item.get("id").isAbsent() ? "item_reference" : "")
                .equals("item_reference");
    }

    private void add(Field written) {
        Field item = isReference(written) ? referredBy(written) : written;
        Field type = item.get("type");
        switch (type.textOr("message")) {
            case "message" -> message(item.get("role"), ClientMessages.text(item.get("content")));
            case "function_call" -> {
                calls.add(new ClientMessages.Asked(
                        item,
                        new Message.Call(
                                item.get("call_id").text(),
                                item.get("name").text(),
                                ClientMessages.arguments(item.get("arguments")),
                                null)));
                Bounds.count(item.path(), calls, ClientMessages.MAX_CALLS);
            }
            case "function_call_output" -> {
                endReply();
                history.result(item.get("call_id"), ClientMessages.text(item.get("output")));
            }
            case "reasoning" -> {} // Another provider's, which only it can read.
            default -> throw type.notA("'message', 'function_call' or 'function_call_output'");
        }
    }

    private Field referredBy(Field reference) {
        JsonNode item = referred.get(reference.get("id").text());
        if (item == null) {
            throw reference
                    .get("id")
                    .notA("the id of an item that a run of your team gave and still holds, or else the item itself");
        }
        return new Field(item, reference.path());
    }

    private void message(Field role, String text) {
        if (role.text().equals("assistant")) {
            said.add(text);
            return;
        }
        endReply();
        history.said(
                switch (role.text()) {
                    case "system", "developer" -> new Message.Instructions(text);
                    case "user" -> new Message.User(text);
                    default -> throw role.notA("'system', 'developer', 'user' or 'assistant'");
                });
    }

    private void endReply() {
        if (!said.isEmpty() || !calls.isEmpty()) {
            history.reply(String.join("\n\n", said), List.copyOf(calls));
        }
        said.clear();
        calls.clear();
    }
}
