package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.List;

/**
 * {@code <function=name><parameter=key>value</parameter></function>}. Values are text until the schema types them.
 * Nothing in them is escaped, so a closing tag ends one only where the call's structure goes on after it.
 */
final class QwenXml implements CallFormat {
    private static final String PARAMETER = "<parameter=";
    private static final String END_PARAMETER = "</parameter>";
    private static final String END_FUNCTION = "</function>";
    private static final String END_CALL = "</tool_call>";
    private static final int BALANCED_WITHIN = 64 << 10;

    @Override
    public String opening() {
        return "(?:<tool_call>" + GAP + ")?<function=\"?" + NAME + "\"?>" + GAP + "(?:<parameter=|</function>)";
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        String name = FunctionTag.name(in);
        in.expect(">");
        ObjectNode arguments = Json.object();
        boolean balanced = true;
        while (in.take(PARAMETER)) {
            String key = in.until(">").replace("\"", "").strip();
            int start = in.position();
            balanced = balanced && skipBalancedValue(in);
            if (!balanced) {
                skipLooseValue(in);
            }
            arguments.put(key, withoutFraming(in.since(start)));
            in.take(END_PARAMETER);
        }
        if (!in.sees(END_FUNCTION) && !in.sees(END_CALL) && !in.atIntendedEnd()) {
            throw in.expected(END_FUNCTION);
        }
        return List.of(new WrittenCall(name, arguments));
    }

    /** Pairs the tags, so that a value may hold a whole call of its own. */
    private static boolean skipBalancedValue(Cursor in) {
        int depth = 0;
        for (Cursor ahead = in.fork();
                !ahead.atEnd() && ahead.position() - in.position() < BALANCED_WITHIN;
                ahead.skip(1)) {
            if (depth == 0 && closesValue(ahead)) {
                in.moveTo(ahead.position());
                return true;
            }
            depth = Math.max(0, depth + (ahead.touches(PARAMETER) ? 1 : ahead.touches(END_PARAMETER) ? -1 : 0));
        }
        return false;
    }

    /** A value that was never closed ends at the next parameter's line, or else with the function. */
    private static void skipLooseValue(Cursor in) throws Unreadable {
        int functionEnd = -1;
        Cursor ahead = in.fork();
        for (; !ahead.atEnd() && !(functionEnd >= 0 && ahead.touches("<function=")); ahead.skip(1)) {
            if (closesValue(ahead) || ahead.touches("\n" + PARAMETER)) {
                in.moveTo(ahead.position() + (ahead.touches("\n") ? 1 : 0));
                return;
            }
            functionEnd = functionEnd < 0 && endsFunction(ahead) ? ahead.position() : functionEnd;
        }
        in.moveTo(functionEnd < 0 ? ahead.position() : functionEnd);
        if (functionEnd < 0) {
            throw new Unreadable(Unreadable.CUT_OFF);
        }
    }

    private static boolean closesValue(Cursor at) {
        if (!at.touches(END_PARAMETER)) {
            return false;
        }
        Cursor next = at.fork();
        next.skip(END_PARAMETER.length());
        return next.sees(PARAMETER) || endsFunction(next) || next.sees(END_CALL) || next.atIntendedEnd();
    }

    private static boolean endsFunction(Cursor at) {
        if (!at.touches(END_FUNCTION)) {
            return false;
        }
        Cursor next = at.fork();
        next.skip(END_FUNCTION.length());
        return next.touches("\n") || next.touches("\r") || next.sees("<") || next.atIntendedEnd();
    }

    /** The template puts one line break on each side; any other white space is the value's. */
    private static String withoutFraming(String value) {
        String lineBreak = value.startsWith("\r\n") ? "\r\n" : "\n";
        int start = value.startsWith(lineBreak) ? lineBreak.length() : 0;
        return value.substring(
                start, Math.max(start, value.length() - (value.endsWith(lineBreak) ? lineBreak.length() : 0)));
    }
}
