package dev.toolbus.agent.model.toolcalls;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Recognises what begins at a position of a text that may still grow. */
final class Openings {
    sealed interface Opening {}

    /**
     * Reasoning.
     *
     * @param close null for the closing tag that matches
     * @param anywhere it is believed after the answer has begun, too
     */
    record Thought(@Nullable String close, boolean anywhere) implements Opening {}

    record Call(CallFormat format) implements Opening {}

    enum Other implements Opening {
        /** The end of reasoning that the prompt's template began. */
        END_OF_THOUGHT,
        END_OF_SPOKEN_THOUGHT,
        /** The tag in which Hunyuan and ERNIE put the answer that follows their reasoning. */
        WRAPPER,
        END_OF_WRAPPER,
        /** A token that begins words for the user. Up to the next token, markup in them is only shown. */
        ANSWER,
        /** A control token that the server failed to strip. */
        TOKEN,
        TEXT,
        /** More text will tell. */
        UNDECIDED
    }

    record Rule(String pattern, Opening opening) {}

    /** Where two begin alike, the more particular comes first. */
    private static final List<CallFormat> FORMATS = Stream.<List<? extends CallFormat>>of(
                    List.of(new MarkedCalls()),
                    XmlCalls.DIALECTS,
                    TokenCalls.DIALECTS,
                    List.of(new FunctionTag(), new MistralTag(), new DeepSeekTag(), new BareJson(), new PythonList()))
            .<CallFormat>flatMap(List::stream)
            .toList();

    private static final List<Rule> RULES = Stream.concat(
                    Markers.RULES.stream(),
                    FORMATS.stream().map(format -> new Rule(format.opening(), new Call(format))))
            .toList();

    private static final Pattern WITHOUT_CALLS = anyOf(Markers.RULES);
    private static final Pattern AFTER_TEXT = anyOf(RULES.stream()
            .filter(rule ->
                    !(rule.opening() instanceof Call call && call.format().bare()))
            .toList());
    private static final Pattern AT_START = anyOf(RULES);

    private final Matcher matcher;
    private final boolean calls;

    Openings(CharSequence text, boolean calls) {
        this.matcher = WITHOUT_CALLS.matcher(text);
        this.calls = calls;
    }

    /** The same for any way of cutting the text: while more of it could change the answer, there is none. */
    Opening at(int position, int length, boolean start, boolean finished) {
        Pattern pattern = !calls ? WITHOUT_CALLS : start ? AT_START : AFTER_TEXT;
        if (!pattern.equals(matcher.pattern())) {
            matcher.usePattern(pattern);
        }
        boolean found = matcher.region(position, length).lookingAt();
        if (matcher.hitEnd() && !finished) {
            return Other.UNDECIDED;
        }
        for (int group = 1; found && group <= matcher.groupCount(); group++) {
            if (matcher.start(group) >= 0) {
                return RULES.get(group - 1).opening();
            }
        }
        return Other.TEXT;
    }

    /** Where the last opening ends. */
    int end() {
        return matcher.end();
    }

    /** Each pattern is a prefix of {@link #RULES}, so a group's number gives its rule. */
    private static Pattern anyOf(List<Rule> rules) {
        return Pattern.compile(
                rules.stream().map(rule -> "(" + rule.pattern() + ")").collect(Collectors.joining("|")));
    }
}
