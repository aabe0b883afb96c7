package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** JSON or Python calls after Llama 3's {@code <|python_tag|>} or Llama 4's {@code <|python_start|>}. */
final class LlamaTag implements CallFormat {
    @Override
    public String opening() {
        return "<\\|python_(?:tag|start)\\|>" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.until("|>");
        return in.sees("<function=") ? new FunctionTag().read(in) : MarkedCalls.read(in);
    }
}
