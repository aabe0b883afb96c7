package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Llama's {@code <function=name>{…}</function>}, in which the {@code >} is often misplaced. */
final class FunctionTag implements CallFormat {
    @Override
    public String opening() {
        return "<function=(?:" + NAME + ">?|\"" + NAME + "\">)" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.expect("<function=");
        in.take("\"");
        String name = in.name();
        in.take("\"");
        in.takeAny(">", "=", ",");
        boolean parenthesised = in.take("(");
        JsonNode arguments = Literals.read(in);
        if (parenthesised) {
            in.expect(")");
        }
        in.skip(in.touches(">") ? 1 : 0);
        return List.of(new WrittenCall(name, arguments));
    }
}
