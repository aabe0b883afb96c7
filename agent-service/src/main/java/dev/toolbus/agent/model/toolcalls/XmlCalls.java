package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A tag for the call that holds a tag for each argument, such as {@code <function=name><parameter=key>value}. Nothing in
 * a value is escaped, so a closing tag ends one only where the call's structure goes on after it.
 *
 * @param call what stands before the tool's name
 * @param parameter what stands before an argument's name
 * @param tagEnd what ends either of those tags
 */
record XmlCalls(String call, String parameter, String tagEnd, String endParameter, String endCall)
        implements CallFormat {
    private static final XmlCalls QWEN = new XmlCalls("<function=", "<parameter=", ">", "</parameter>", "</function>");
    private static final XmlCalls INVOKE = invoke("");
    private static final XmlCalls MINICPM =
            new XmlCalls("<function name=", "<param name=", ">", "</param>", "</function>");

    static final List<XmlCalls> DIALECTS = List.of(
            QWEN,
            INVOKE,
            MINICPM,
            invoke("｜DSML｜"),
            invoke("｜DSML｜ "),
            invoke("steptml:"),
            invoke("atem:"),
            // Kimi K3
            new XmlCalls(
                    "<|open|>call tool=",
                    "<|open|>argument key=",
                    "<|sep|>",
                    "<|close|>argument<|sep|>",
                    "<|close|>call<|sep|>"));

    private static final String END_MARKER = "</tool_call>";
    private static final String CDATA = "<![CDATA[";
    private static final int BALANCED_WITHIN = 64 << 10;

    private static XmlCalls invoke(String prefix) {
        return new XmlCalls(
                "<" + prefix + "invoke name=",
                "<" + prefix + "parameter name=",
                ">",
                "</" + prefix + "parameter>",
                "</" + prefix + "invoke>");
    }

    @Override
    public String opening() {
        return Pattern.quote(call) + "[\"']?" + NAME + "[\"']?(?: index=\"\\d{1,9}\")?" + Pattern.quote(tagEnd) + GAP
                + "(?:" + CallFormat.anyOf(parameter, endCall) + ")";
    }

    @Override
    public boolean ordinary() {
        return equals(INVOKE) || equals(MINICPM);
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        List<WrittenCall> calls = new ArrayList<>();
        // Qwen has a marker for each call. The others have one for all, so all are meant or none is.
        do {
            in.expect(call);
            calls.add(new WrittenCall(nameIn(in.until(tagEnd)), arguments(in)));
        } while (in.take(endCall) && !equals(QWEN) && in.fork().sees(call));
        return calls;
    }

    private ObjectNode arguments(Cursor in) throws Unreadable {
        ObjectNode arguments = Json.object();
        boolean balanced = true;
        while (in.take(parameter)) {
            String tag = in.until(tagEnd);
            int start = in.position();
            if (equals(MINICPM) && in.fork().sees(CDATA)) {
                in.expect(CDATA);
                arguments.put(nameIn(tag), in.until("]]>"));
            } else {
                balanced = balanced && skipBalancedValue(in);
                if (!balanced) {
                    skipLooseValue(in);
                }
                arguments.set(nameIn(tag), value(tag, in.since(start)));
            }
            in.take(endParameter);
        }
        if (!in.sees(endCall) && !in.sees(END_MARKER) && !in.atIntendedEnd()) {
            throw in.expected(endCall);
        }
        return arguments;
    }

    private static String nameIn(String tag) {
        String name = tag.strip();
        int close = name.startsWith("\"") || name.startsWith("'") ? name.indexOf(name.charAt(0), 1) : -1;
        return close < 0 ? name.replace("\"", "") : name.substring(1, close);
    }

    /** DeepSeek and Kimi say in the tag whether the value is text or JSON. */
    private JsonNode value(String tag, String written) {
        if (tag.contains(" string=\"true\"") || tag.contains(" type=\"string\"")) {
            return TextNode.valueOf(written);
        }
        return new UntypedText(equals(QWEN) || equals(INVOKE) ? withoutFraming(written) : written);
    }

    /** Pairs the tags, so that a value may hold a whole call of its own. */
    private boolean skipBalancedValue(Cursor in) {
        int depth = 0;
        for (Cursor ahead = in.fork();
                !ahead.atEnd() && ahead.position() - in.position() < BALANCED_WITHIN;
                ahead.skip(1)) {
            if (depth == 0 && closesValue(ahead)) {
                in.moveTo(ahead.position());
                return true;
            }
            depth = Math.max(0, depth + (ahead.touches(parameter) ? 1 : ahead.touches(endParameter) ? -1 : 0));
        }
        return false;
    }

    /** A value that was never closed ends at the next parameter's line, or else with the call. */
    private void skipLooseValue(Cursor in) throws Unreadable {
        String nextLine = "\n" + parameter;
        int callEnd = -1;
        Cursor ahead = in.fork();
        for (; !ahead.atEnd() && !(callEnd >= 0 && ahead.touches(call)); ahead.skip(1)) {
            if (closesValue(ahead) || ahead.touches(nextLine)) {
                in.moveTo(ahead.position() + (ahead.touches("\n") ? 1 : 0));
                return;
            }
            callEnd = callEnd < 0 && endsCall(ahead) ? ahead.position() : callEnd;
        }
        in.moveTo(callEnd < 0 ? ahead.position() : callEnd);
        if (callEnd < 0) {
            throw new Unreadable(Unreadable.CUT_OFF);
        }
    }

    private boolean closesValue(Cursor at) {
        if (!at.touches(endParameter)) {
            return false;
        }
        Cursor next = at.fork();
        next.skip(endParameter.length());
        return next.sees(parameter) || endsCall(next) || next.sees(END_MARKER) || next.atIntendedEnd();
    }

    private boolean endsCall(Cursor at) {
        if (!at.touches(endCall)) {
            return false;
        }
        Cursor next = at.fork();
        next.skip(endCall.length());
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
