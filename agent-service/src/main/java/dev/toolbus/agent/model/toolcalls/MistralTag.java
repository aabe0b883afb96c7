package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** {@code [TOOL_CALLS]}, then a JSON list or {@code name[CALL_ID]id[ARGS]{…}} with or without the inner markers. */
final class MistralTag implements CallFormat {
    @Override
    public String opening() {
        return "\\[TOOL_CALLS]" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.expect("[TOOL_CALLS]");
        if (in.sees("[") || in.sees("{")) {
            return MarkedCalls.jsonOrPython(in);
        }
        String name = in.name();
        if (in.take("[CALL_ID]")) {
            in.name();
        }
        in.take("[ARGS]");
        return List.of(new WrittenCall(name, Literals.read(in)));
    }
}
