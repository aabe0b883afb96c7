package dev.toolbus.agent.model.toolcalls;

/** What follows a call. Servers strip some of these, and models forget or mix them, so none is required. */
final class Closers {
    private static final String[] ALL = {
        "</tool_call>",
        "</tool_calls>",
        "</function_call>",
        "</TOOLCALL>",
        "<|/tool_call|>",
        "</function>",
        "[/TOOL_CALLS]",
        "<|python_end|>",
        "<|tool_call_end|>",
        "<|tool_calls_section_end|>",
        "<｜tool▁call▁end｜>",
        "<｜tool▁calls▁end｜>",
        "<｜end▁of▁sentence｜>",
        "<|call|>",
        "<|eom_id|>",
        "<|eot_id|>",
        "<|eom|>",
        "<|eot|>",
        "<|im_end|>",
        "</s>",
        "}"
    };

    private Closers() {}

    /** Leaves the cursor straight after the last one. */
    static void skip(Cursor in) {
        for (Cursor ahead = in.fork(); ahead.takeAny(ALL); ) {
            in.moveTo(ahead.position());
        }
    }
}
