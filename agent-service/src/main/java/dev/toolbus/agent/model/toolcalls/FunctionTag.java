package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Llama's {@code <function=name>{…}</function>}, in which the {@code >} is often misplaced. */
final class FunctionTag implements CallFormat {
    @Override
    public String opening() {
        return "(?:<tool_call>" + GAP + ")?<function=(?:" + NAME + ">?|\"" + NAME + "\">)" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        String name = name(in);
        in.takeAny(">", "=", ",");
        boolean parenthesised = in.take("(");
        JsonNode arguments = Literals.read(in);
        if (parenthesised) {
            in.expect(")");
        }
        in.skip(in.touches(">") ? 1 : 0);
        return List.of(new WrittenCall(name, arguments));
    }

    static String name(Cursor in) throws Unreadable {
        in.until("<function=");
        in.take("\"");
        String name = in.name();
        in.take("\"");
        return name;
    }
}
