package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** {@code <tool_call>{"name": …, "arguments": …}</tool_call>}: Hermes, Qwen, and others under similar tags. */
final class HermesTag implements CallFormat {
    @Override
    public String opening() {
        return "<(?:tool_call|\\|tool_call\\|)>" + NO_PROSE + "|<(?:tool_calls|function_call|TOOLCALL)>" + GAP
                + "[\\[{]";
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.until(">");
        in.take("<tool_call>");
        boolean fenced = in.takeAny("```json", "```");
        List<WrittenCall> calls = MarkedCalls.read(in);
        if (fenced) {
            in.take("```");
        }
        return calls;
    }
}
