package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** {@code <|tool_call_begin|>functions.name:0<|tool_call_argument_begin|>{…}<|tool_call_end|>}. */
final class KimiTag implements CallFormat {
    @Override
    public String opening() {
        return "<\\|tool_call(?:s_section)?_begin\\|>" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.until("<|tool_call_begin|>");
        String name = in.until("<|tool_call_argument_begin|>");
        return List.of(new WrittenCall(name, Literals.read(in)));
    }
}
