package dev.toolbus.agent.model.wire;

import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes tools, calls and results as plain messages, for a server that knows nothing of tools. */
abstract class PromptFormat {
    private static final Pattern MARKUP = Pattern.compile("<(?=/?tool_(?:call|response)>|/?function[=>]|\\|)");

    /** {@code definitions} has one tool to a line. */
    abstract String instructions(String definitions);

    abstract String call(String name, String arguments);

    abstract String result(String name, String text);

    final List<Message> rewrite(List<Message> messages, List<BoundTool> tools) {
        List<Message> plain = new ArrayList<>(messages.size() + 1);
        for (Message message : messages) {
            if (message instanceof Message.Assistant assistant) {
                plain.add(new Message.Assistant(withCalls(assistant), List.of(), assistant.echo()));
            } else if (message instanceof Message.ToolResult result) {
                plain.add(new Message.User(result(WireNames.tool(result.name()), inert(result.text()))));
            } else {
                plain.add(message);
            }
        }
        if (!tools.isEmpty()) {
            plain.add(new Message.Instructions(instructions(inert(ToolDefinitions.asLines(tools)))));
        }
        return plain;
    }

    private String withCalls(Message.Assistant message) {
        StringJoiner text = new StringJoiner("\n");
        if (!message.text().isEmpty()) {
            text.add(message.text());
        }
        for (Message.Call call : message.calls()) {
            text.add(call(WireNames.tool(call.name()), inert(call.arguments().toString())));
        }
        return text.toString();
    }

    /** A tool's text must not close its own block or forge a message. In JSON the escape means the same character. */
    private static String inert(String text) {
        return MARKUP.matcher(text).replaceAll("\\\\u003c");
    }
}
