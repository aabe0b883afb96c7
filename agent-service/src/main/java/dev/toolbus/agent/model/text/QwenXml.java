package dev.toolbus.agent.model.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.List;

/** {@code <function=name><parameter=key>value</parameter></function>}. Values are text until the schema types them. */
final class QwenXml implements CallFormat {
    private static final String PARAMETER = "<parameter=";
    private static final String END_PARAMETER = "</parameter>";
    private static final String END_FUNCTION = "</function>";
    private static final String END_CALL = "</tool_call>";

    @Override
    public String opening() {
        return "(?:<tool_call>" + GAP + ")?<function=\"?" + NAME + "\"?>" + GAP + "(?:<parameter=|</function>)";
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        String name = FunctionTag.name(in);
        in.expect(">");
        ObjectNode arguments = Json.object();
        while (in.take(PARAMETER)) {
            arguments.put(in.until(">").replace("\"", "").strip(), value(in));
        }
        if (!in.sees(END_FUNCTION) && !in.sees(END_CALL)) {
            throw in.expected(END_FUNCTION);
        }
        return List.of(new WrittenCall(name, arguments));
    }

    /**
     * Nothing is escaped in a value, so a closing tag ends it only where the call's structure goes on after it. A value
     * that was never closed ends where that structure first begins a line, or else at the end of the function.
     */
    private static String value(Cursor in) throws Unreadable {
        int start = in.position();
        int unclosedEnd = -1;
        for (Cursor ahead = in.fork(); !ahead.atEnd(); ahead.skip(1)) {
            if (ahead.touches(END_PARAMETER) && followedBy(ahead, END_PARAMETER, PARAMETER, END_FUNCTION, END_CALL)) {
                in.skip(ahead.position() - start);
                String value = in.since(start);
                in.skip(END_PARAMETER.length());
                return withoutFraming(value);
            }
            if (ahead.touches("\n" + PARAMETER)) {
                unclosedEnd = unclosedEnd < 0 ? ahead.position() + 1 : unclosedEnd;
                break;
            }
            if (unclosedEnd < 0 && ahead.touches(END_FUNCTION)) {
                unclosedEnd = ahead.position();
            } else if (unclosedEnd >= 0 && ahead.touches("<function=")) {
                break;
            }
        }
        if (unclosedEnd < 0) {
            in.until(END_CALL);
            throw in.expected(END_PARAMETER);
        }
        in.skip(unclosedEnd - start);
        return withoutFraming(in.since(start));
    }

    private static boolean followedBy(Cursor at, String tag, String... next) {
        Cursor ahead = at.fork();
        ahead.skip(tag.length());
        return ahead.takeAny(next);
    }

    /** The template puts one line break on each side; any other white space is the value's. */
    private static String withoutFraming(String value) {
        if (value.startsWith("\r\n")) {
            return value.substring(2, Math.max(2, value.length() - (value.endsWith("\r\n") ? 2 : 0)));
        }
        int start = value.startsWith("\n") ? 1 : 0;
        return value.substring(start, Math.max(start, value.length() - (value.endsWith("\n") ? 1 : 0)));
    }
}
