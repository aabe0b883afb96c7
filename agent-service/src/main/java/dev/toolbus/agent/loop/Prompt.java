package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.state.ResultText;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.StateValues;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The messages that a step puts to the model. */
public final class Prompt {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\s*+([^{}\\s]++)\\s*+}}");

    private Prompt() {}

    /** {@code history} is the conversation's earlier turns. A result is cut after {@code maxResultChars}. */
    public static List<Message> of(RunState run, List<Message> history, int maxResultChars) {
        List<Message> messages = new ArrayList<>();
        String template = run.plan().systemPrompt();
        if (template != null && !template.isBlank()) {
            messages.add(new Message.Instructions(filled(template, run)));
        }
        messages.addAll(history);
        messages.addAll(run.messages());
        messages.replaceAll(
                message -> message instanceof Message.ToolResult result ? cut(result, maxResultChars) : message);
        return messages;
    }

    /** One pass, so a value that holds a placeholder stays as it is. */
    private static String filled(String template, RunState run) {
        return PLACEHOLDER.matcher(template).replaceAll(placeholder -> {
            String key = placeholder.group(1);
            if (!key.equals(Plan.USER) && !run.plan().stateSchema().containsKey(key)) {
                return Matcher.quoteReplacement(placeholder.group());
            }
            JsonNode value = StateValues.read(run, key);
            return value.isMissingNode() ? "" : Matcher.quoteReplacement(ResultText.plain(value));
        });
    }

    private static Message cut(Message.ToolResult result, int maxChars) {
        String text = result.text();
        if (text.length() <= maxChars) {
            return result;
        }
        int end = Character.isLowSurrogate(text.charAt(maxChars)) ? maxChars - 1 : maxChars;
        String mark = "\n[Truncated: this result was cut after %d of its %d characters. Ask for less to see the rest.]"
                .formatted(end, text.length());
        return new Message.ToolResult(result.callId(), result.name(), text.substring(0, end) + mark);
    }
}
