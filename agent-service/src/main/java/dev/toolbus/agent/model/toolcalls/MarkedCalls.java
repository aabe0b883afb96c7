package dev.toolbus.agent.model.toolcalls;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A marker, and then calls in any notation. Families share notations under markers of their own, and models mix them
 * up, so the marker does not decide how the rest is read.
 */
final class MarkedCalls implements CallFormat {
    private static final String TOKENS = CallFormat.anyOf(
            "<tool_call>", // Hermes, Qwen, GLM and many more
            "<|tool_call|>", // Granite
            "<|python_tag|>", // Llama 3
            "<|python_start|>", // Llama 4
            "<|tool_call_start|>", // LFM2
            "<|tool_call>", // Gemma 4
            "<start_function_call>", // FunctionGemma
            "<|START_ACTION|>", // Cohere
            "<|tools_prefix|>", // Apertus
            "<|function_call|>", // GigaChat 3.1
            "<|open|>tools<|sep|>", // Kimi K3
            "<｜tool_calls_begin｜>", // Step 3
            "<｜tool_call_begin｜>",
            "<minimax:tool_call>",
            MiniMaxXml.PREFIX + "<tool_call>",
            "<seed:tool_call>",
            "<longcat_tool_call>",
            "<zyphra_tool_call>",
            "<dots_function_call>",
            "<atem:function_calls>", // Muse
            "<ifm|tool_calls>", // K2 Horizon
            "<ifm|tool_call>");

    private static final String VARIED_TOKENS = String.join(
            "|",
            "<｜DSML｜ ?(?:function_|tool_)?calls>", // DeepSeek V3.2 and later
            "<tool_calls?:\\w{1,30}+>", // Hunyuan 3 and later
            "<\\|action_start\\|> ?<\\|plugin\\|>", // InternLM
            "(?:<\\|message_sep\\|>" + GAP + ")?function call<\\|role_sep\\|>", // GigaChat 3
            "(?:<\\|message_model\\|>(?:" + NAME + ")?)?<\\|content_invoke_tool_json\\|>", // Inkling
            "(?:<\\|start\\|>assistant )?to=" + NAME + "<\\|message\\|>(?=" + GAP + "<atem:)"); // Muse

    /** Any document might hold these, so they count only before what begins a call. */
    private static final String WORDS = "<(?:tool_calls|function_calls?|TOOLCALL)>(?=" + GAP
            + "(?:[\\[{]|<invoke |<tool_call>|" + NAME + "\\())|functools(?=\\[" + GAP + "\\{)";

    private static final String MARKER = TOKENS + "|" + VARIED_TOKENS + "|" + WORDS;
    private static final Pattern MARKERS = Pattern.compile(MARKER + "|function<｜tool_sep｜>");
    private static final Pattern PYTHON_CALL = Pattern.compile(NAME + "\\(");

    private record Notation(Pattern opening, CallFormat format) {}

    private static final List<Notation> NOTATIONS = Stream.<CallFormat>concat(
                    XmlCalls.DIALECTS.stream(), Stream.of(new FunctionTag(), new GlmXml(), new MiniMaxXml()))
            .map(format -> new Notation(Pattern.compile(format.opening()), format))
            .toList();

    @Override
    public String opening() {
        return "(?:" + MARKER + ")" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.skipAll(MARKERS);
        for (Notation notation : NOTATIONS) {
            if (in.sees(notation.opening())) {
                return notation.format().read(in);
            }
        }
        boolean fenced = in.takeAny("```json", "```");
        // Gemma writes call:name{key:value}.
        in.take("call:");
        List<WrittenCall> calls = jsonOrPython(in);
        if (fenced) {
            in.take("```");
        }
        return calls;
    }

    static List<WrittenCall> jsonOrPython(Cursor in) throws Unreadable {
        Cursor ahead = in.fork();
        ahead.take("[");
        if (ahead.sees("{")) {
            return JsonCalls.read(in, false);
        }
        List<WrittenCall> calls = new ArrayList<>();
        do {
            calls.addAll(new PythonList().read(in));
            // OLMo writes one call to a line.
        } while (in.touches("\n") && in.fork().sees(PYTHON_CALL));
        return calls;
    }
}
