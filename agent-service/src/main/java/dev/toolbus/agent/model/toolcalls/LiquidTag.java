package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** LFM2's {@code <|tool_call_start|>[name(key='value')]<|tool_call_end|>}. */
final class LiquidTag implements CallFormat {
    @Override
    public String opening() {
        return "<\\|tool_call_start\\|>" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.until("|>");
        return MarkedCalls.read(in);
    }
}
