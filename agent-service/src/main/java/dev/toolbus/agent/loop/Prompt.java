package dev.toolbus.agent.loop;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.agent.loop.journal.Ending;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.state.ResultText;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.StateValues;
import dev.toolbus.agent.loop.state.Step;
import dev.toolbus.agent.loop.state.Weight;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The messages that a step puts to the model. */
public final class Prompt {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\s*+([^{}\\s]++)\\s*+}}");

    private static final String CUT = "\n[Truncated: this result was cut after";
    private static final int LONGEST_MARK = 120;

    private static final String ANSWER_IN_JSON =
            "Give your final answer as one JSON value, with no other text and no code fence. It must fit this JSON Schema:\n";
    private static final Message NOT_FINISHED = new Message.Assistant(
            "(This request was stopped before I finished it. I must not carry it out, or what is left of it, unless the user asks for it again.)",
            List.of(),
            null);

    private Prompt() {}

    /** Follows an ended turn in later prompts, so that what a person stopped stays stopped. Empty if it has an answer. */
    public static Optional<Message> afterTurn(RunState run) {
        Ending ending = run.ending();
        List<Message> said = run.messages();
        boolean unanswered = ending != null
                && !ending.answers()
                && !said.isEmpty()
                && !(said.get(said.size() - 1) instanceof Message.Assistant);
        return unanswered ? Optional.of(NOT_FINISHED) : Optional.empty();
    }

    /** A client that keeps the conversation itself gives all its turns to one run. */
    public static ContextWindow.Position position(RunState run) {
        int given = (int) run.start().messages().stream()
                .filter(Message.User.class::isInstance)
                .count();
        return new ContextWindow.Position(
                run.start().turn() - 1 + given, run.steps().size());
    }

    /**
     * {@code history} is the conversation's earlier turns. A result is cut after {@code maxResultChars}. Only the steps
     * that could fit in {@code windowTokens} are looked at, so a late step costs no more than an early one.
     */
    public static List<Message> of(RunState run, List<Message> history, int maxResultChars, long windowTokens) {
        List<Message> messages = new ArrayList<>();
        String template = run.plan().systemPrompt();
        if (template != null && !template.isBlank()) {
            messages.add(new Message.Instructions(filled(template, run)));
        }
        if (run.plan().outputSchema() != null) {
            messages.add(new Message.Instructions(ANSWER_IN_JSON + run.plan().outputSchema()));
        }
        messages.addAll(history);
        // No message has more tokens than bytes.
        boolean surelyFits =
                Weight.of(messages) + run.totals().bytes() + run.totals().storedBytes() <= windowTokens;
        List<Message> own = run.messages();
        int given = run.start().messages().size();
        messages.addAll(own.subList(0, given));
        messages.addAll(own.subList(surelyFits ? given : firstThatCouldFit(own, given, windowTokens), own.size()));
        messages.replaceAll(message -> cut(message, maxResultChars));
        for (Step withdrawn : Answers.withdrawn(run)) {
            messages.add(withdrawn.message());
            messages.add(new Message.Note(Objects.requireNonNull(withdrawn.objection())));
        }
        return surelyFits ? messages : ContextWindow.fit(messages, windowTokens, position(run));
    }

    /** The steps from here on pass the window even without their results, so all before them would be dropped. */
    private static int firstThatCouldFit(List<Message> messages, int from, long windowTokens) {
        long tokens = 0;
        for (int i = messages.size() - 1; i > from; i--) {
            tokens += ContextWindow.tokens(ContextWindow.shortest(messages.get(i)));
            if (tokens > windowTokens && messages.get(i) instanceof Message.Assistant) {
                return i;
            }
        }
        return from;
    }

    /** Puts the excerpts of stored outputs in. One that is gone was deleted with its conversation. */
    public static List<Message> withExcerpts(List<Message> messages, Map<Payload, String> excerpts) {
        return messages.stream()
                .map(message -> message instanceof Message.ToolResult result && result.stored() != null
                        ? new Message.ToolResult(
                                result.callId(),
                                result.name(),
                                result.text()
                                        + excerpts.getOrDefault(result.stored().shown(), ContextWindow.LEFT_OUT))
                        : message)
                .toList();
    }

    /** The payloads whose excerpts these messages need. */
    public static Set<Payload> storedIn(List<Message> messages) {
        Set<Payload> payloads = new LinkedHashSet<>();
        for (Message message : messages) {
            if (message instanceof Message.ToolResult result && result.stored() != null) {
                payloads.add(result.stored().shown());
            }
        }
        return payloads;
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

    public static Message cut(Message message, int maxChars) {
        return message instanceof Message.ToolResult result && result.text().length() > maxChars
                ? new Message.ToolResult(
                        result.callId(), result.name(), excerpt(result.text(), maxChars), result.stored())
                : message;
    }

    /** As much of a result as the model is shown. An excerpt is not cut again. */
    public static String excerpt(String text, int maxChars) {
        if (text.length() <= maxChars
                || (text.length() <= maxChars + LONGEST_MARK && text.indexOf(CUT, maxChars - 1) >= 0)) {
            return text;
        }
        int end = Character.isLowSurrogate(text.charAt(maxChars)) ? maxChars - 1 : maxChars;
        return text.substring(0, end)
                + CUT
                + " %d of its %d characters. Ask for less to see the rest.]".formatted(end, text.length());
    }
}
