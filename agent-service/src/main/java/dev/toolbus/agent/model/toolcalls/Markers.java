package dev.toolbus.agent.model.toolcalls;

import static dev.toolbus.agent.model.toolcalls.CallFormat.GAP;
import static dev.toolbus.agent.model.toolcalls.CallFormat.NO_PROSE;
import static dev.toolbus.agent.model.toolcalls.CallFormat.anyOf;

import dev.toolbus.agent.model.toolcalls.Openings.Other;
import dev.toolbus.agent.model.toolcalls.Openings.Rule;
import dev.toolbus.agent.model.toolcalls.Openings.Thought;
import java.util.List;
import java.util.regex.Pattern;

/** How each family of models sets its reasoning and its answer apart. */
final class Markers {
    /** With the affixes of Seed, MiniMax M3, K2 Horizon and Hunyuan. */
    private static final String THINK = "(?:seed:|mm:|ifm\\|)?think(?:_faster|_fast|:\\w{1,30}+)?>";

    private static final String HARMONY = "(?:<\\|start\\|> ?assistant)?<\\|channel\\|> ?";
    private static final String MUSE = "(?:<\\|start\\|>assistant )?to=";
    private static final String SOLAR = "(?:<\\|begin\\|>assistant)?";
    private static final String INKLING = "(?:<\\|message_model\\|>)?";

    /** The ends of reasoning whose beginning may be in the prompt's template, and so not in the reply. */
    static final Pattern END_OF_THOUGHT = Pattern.compile("</" + THINK + "|"
            + anyOf(
                    "<channel|>",
                    "<|END_THINKING|>",
                    "<|close|>think<|sep|>",
                    "<|plamo:end_think:plamo|>",
                    "[BEGIN FINAL RESPONSE]"));

    /** Granite 3.2 reasons in plain words, which are taken for that only once its answer is announced. */
    static final Pattern SPOKEN_THOUGHT = Pattern.compile("Here(?: is|'s) my thought process:");

    static final List<Rule> RULES = List.of(
            new Rule("<" + THINK + NO_PROSE, new Thought(null, true)),
            new Rule("<" + THINK + "|<(?:thinking|thought|reasoning)>", new Thought(null, false)),
            new Rule("\\[THINK]", new Thought("[/THINK]", false)),
            new Rule("◁think▷", new Thought("◁/think▷", false)),
            thought("<\\|channel>thought", "<channel|>"),
            thought(anyOf("<|START_THINKING|>"), "<|END_THINKING|>"),
            thought(anyOf("<|open|>think<|sep|>"), "<|close|>think<|sep|>"),
            thought(anyOf("<|plamo:begin_think:plamo|>"), "<|plamo:end_think:plamo|>"),
            new Rule(HARMONY + "analysis<\\|message\\|>", new Thought("<|end|>", false)),
            thought(MUSE + "self<\\|message\\|>", "<|eom|>"),
            thought(SOLAR + "<\\|think\\|>", "<|end|>"),
            thought(INKLING + "<\\|content_thinking\\|>", "<|end_message|>"),
            new Rule("(?:" + END_OF_THOUGHT + ")\n?", Other.END_OF_THOUGHT),
            new Rule("Here(?: is|'s) my response:", Other.END_OF_SPOKEN_THOUGHT),
            new Rule("<(?:answer|response)>\n", Other.WRAPPER),
            new Rule("</(?:answer|response)>", Other.END_OF_WRAPPER),
            new Rule(
                    MUSE + "(?:user|commentary)<\\|message\\|>|"
                            + anyOf("<|START_RESPONSE|>", "<|START_TEXT|>", "<|open|>response<|sep|>"),
                    Other.ANSWER),
            new Rule(
                    String.join(
                            "|",
                            "<\\|start_header_id\\|>assistant<\\|end_header_id\\|>",
                            HARMONY + "(?:final|commentary)<\\|message\\|>",
                            SOLAR + "<\\|content\\|>",
                            INKLING + "<\\|content_text\\|>"),
                    Other.TOKEN),
            new Rule(
                    "(?:<\\|(?:eot_id|eom_id|eot|eom|im_end|end|return|flush|END_RESPONSE|END_TEXT|end_message"
                            + "|content_model_end_sampling|plamo:tag)\\|>|<\\|close\\|>(?:response|message)<\\|sep\\|>|"
                            + anyOf("<turn|>", "<seed:eos>", "[END FINAL RESPONSE]") + ")" + GAP + "(?:\\z|(?=<\\|))",
                    Other.TOKEN));

    private Markers() {}

    private static Rule thought(String opening, String close) {
        return new Rule(opening + NO_PROSE, new Thought(close, true));
    }
}
