package dev.toolbus.agent.model.toolcalls;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Recognises what begins at a position of a text that may still grow. */
final class Openings {
    sealed interface Opening {}

    /** Reasoning, up to {@code close}. Only {@code <think>} is believed after the answer has begun. */
    record Thought(String close, boolean anywhere) implements Opening {}

    record Call(CallFormat format) implements Opening {}

    enum Other implements Opening {
        /** The end of reasoning that the prompt's template began. */
        END_OF_THOUGHT,
        /** A control token that the server failed to strip. */
        TOKEN,
        TEXT,
        /** More text will tell. */
        UNDECIDED
    }

    private record Rule(String pattern, Opening opening) {}

    private static final List<Rule> MARKERS = List.of(
            new Rule("<think>" + CallFormat.NO_PROSE, new Thought("</think>", true)),
            new Rule("<think>", new Thought("</think>", false)),
            new Rule("<thinking>", new Thought("</thinking>", false)),
            new Rule("<thought>", new Thought("</thought>", false)),
            new Rule("<reasoning>", new Thought("</reasoning>", false)),
            new Rule("\\[THINK]", new Thought("[/THINK]", false)),
            new Rule("<\\|channel\\|>analysis<\\|message\\|>", new Thought("<|end|>", false)),
            new Rule("</think>\n?", Other.END_OF_THOUGHT),
            new Rule("<\\|start_header_id\\|>assistant<\\|end_header_id\\|>", Other.TOKEN),
            new Rule("(?:<\\|start\\|>assistant)?<\\|channel\\|>(?:final|commentary)<\\|message\\|>", Other.TOKEN),
            new Rule(
                    "<\\|(?:eot_id|eom_id|eot|im_end|end|return)\\|>" + CallFormat.GAP + "(?:\\z|(?=<\\|))",
                    Other.TOKEN));

    /** Where two begin alike, the more particular comes first. */
    private static final List<CallFormat> FORMATS = List.of(
            new QwenXml(),
            new FunctionTag(),
            new GlmXml(),
            new HermesTag(),
            new LlamaTag(),
            new LiquidTag(),
            new MistralTag(),
            new DeepSeekTag(),
            new KimiTag(),
            new HarmonyTag(),
            new BareJson(),
            new PythonList());

    private static final List<Rule> RULES = Stream.concat(
                    MARKERS.stream(), FORMATS.stream().map(format -> new Rule(format.opening(), new Call(format))))
            .toList();

    private static final Pattern WITHOUT_CALLS = anyOf(MARKERS);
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
