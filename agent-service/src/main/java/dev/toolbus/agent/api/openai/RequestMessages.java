package dev.toolbus.agent.api.openai;

import dev.toolbus.agent.loop.journal.Message;
import java.util.List;

/** Reads the {@code messages} of a chat completion. */
final class RequestMessages {
    private RequestMessages() {}

    static List<Message> read(Field written) {
        List<Field> items = written.items(ClientMessages.MAX_MESSAGES);
        // A model that saw its own replies signed would sign its next one, so a lone assistant's name is left out.
        boolean severalAssistants = items.stream()
                        .filter(message -> message.get("role").text().equals("assistant"))
                        .map(RequestMessages::name)
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .count()
                > 1;
        ClientMessages history = new ClientMessages("Follow its message with one of role 'tool' whose tool_call_id is");
        for (Field message : items) {
            Field role = message.get("role");
            String text = ClientMessages.text(message.get("content"));
            switch (role.text()) {
                case "system", "developer" -> history.said(new Message.Instructions(text));
                case "user" -> history.said(new Message.User(signed(message, text)));
                case "assistant" ->
                    history.reply(
                            severalAssistants ? signed(message, text) : text,
                            message.get("tool_calls").items(ClientMessages.MAX_CALLS).stream()
                                    .map(RequestMessages::call)
                                    .toList());
                case "tool" -> history.result(message.get("tool_call_id"), text);
                default -> throw role.notA("'system', 'developer', 'user', 'assistant' or 'tool'");
            }
        }
        return history.all(written);
    }

    /** Only some providers have a field for the speaker, so the name goes into the text. */
    private static String signed(Field message, String text) {
        return name(message).isEmpty() || text.isBlank() ? text : name(message) + ": " + text;
    }

    private static String name(Field message) {
        return message.get("name")
                .value()
                .asText("")
                .replaceAll("[\\s\\p{Cc}]+", " ")
                .strip();
    }

    private static ClientMessages.Asked call(Field call) {
        Field function = call.get("function");
        return new ClientMessages.Asked(
                call,
                new Message.Call(
                        call.get("id").textOr(""),
                        function.get("name").text(),
                        ClientMessages.arguments(function.get("arguments")),
                        null));
    }
}
