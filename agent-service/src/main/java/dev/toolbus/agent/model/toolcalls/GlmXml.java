package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.List;
import java.util.regex.Pattern;

/**
 * {@code name<arg_key>key</arg_key><arg_value>value</arg_value>}, after a marker. Hunyuan, LongCat and K2 Horizon add
 * their own affixes to GLM's tags.
 */
final class GlmXml implements CallFormat {
    private static final Pattern SEPARATOR = tag("", "tool_sep");
    private static final Pattern KEY = tag("", "arg_key");
    private static final Pattern TYPE = tag("", "arg_type");
    private static final Pattern VALUE = tag("", "arg_value");
    private static final Pattern END = tag("/", "tool_call");

    private static Pattern tag(String slash, String name) {
        return Pattern.compile("<" + slash + "(?:ifm\\||longcat_)?" + name + "(?::\\w{1,30}+)?>");
    }

    @Override
    public String opening() {
        return NAME + GAP + "(?:" + SEPARATOR + "|" + KEY + "|" + END + ")";
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        String name = in.name();
        in.skipAll(SEPARATOR);
        ObjectNode arguments = Json.object();
        while (in.sees(KEY)) {
            String key = content(in).strip();
            if (in.sees(TYPE)) {
                content(in);
            }
            if (!in.sees(VALUE)) {
                throw in.expected("<arg_value>");
            }
            arguments.set(key, new UntypedText(content(in)));
        }
        if (!in.sees(END) && !in.atIntendedEnd()) {
            throw in.expected("</tool_call>");
        }
        return List.of(new WrittenCall(name, arguments));
    }

    private static String content(Cursor in) throws Unreadable {
        return in.until("</" + in.until(">").substring(1) + ">");
    }
}
