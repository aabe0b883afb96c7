package dev.toolbus.agent.model.toolcalls;

import java.util.regex.Pattern;

/** What follows a call. Servers strip some of these, and models forget or mix them, so none is required. */
final class Closers {
    private static final Pattern ALL = Pattern.compile(String.join(
            "|",
            "</(?:\\w{1,10}[:|_]|｜DSML｜ ?)?(?:tool_|function_)?calls?(?::\\w{1,30}+)?>",
            "<｜tool[▁_]calls?[▁_]end｜>",
            "<\\|plamo:end_tool_(?:arguments|requests?):plamo\\|>",
            "<\\|close\\|>(?:tools|message)<\\|sep\\|>",
            "<\\|(?:/tool_call|python_end|tool_call[_:]end|tool_calls_section_end|calls?|END_ACTION|tools_suffix"
                    + "|action_end|end_message|eom_id|eot_id|eom|eot|im_end|end)\\|>",
            CallFormat.anyOf(
                    "</TOOLCALL>",
                    "</function>",
                    "[/TOOL_CALLS]",
                    "<tool_call|>",
                    "<|tool_response>",
                    "<end_function_call>",
                    "<start_function_response>",
                    MiniMaxXml.PREFIX + "</tool_call>",
                    "<｜end▁of▁sentence｜>",
                    "</s>",
                    "}")));

    private Closers() {}

    /** Leaves the cursor straight after the last one. */
    static void skip(Cursor in) {
        in.skipAll(ALL);
    }
}
