package dev.toolbus.agent.model.toolcalls;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds what looks like a call in text that was not read as one, such as a call in a code fence. */
public final class UnsentCalls {
    private static final String NAME = "([\\w./-]{1,128}+)";
    /** A name under a JSON key, in a tag, or before its arguments. Prose that only names a tool has none of these. */
    private static final Pattern CALL =
            Pattern.compile("[\"'](?:name|function|tool|tool_name|action)[\"']\\s{0,8}:\\s{0,8}[\"']" + NAME
                    + "|<(?:function=|(?:invoke|function|tool) name=[\"']|tool_call>\\s{0,8})" + NAME
                    + "|(?<![\\w./-])" + NAME + "(?:\\(|[\"']?:?\\s{0,2}\\{)");
    /** Each is looked up among all the tools. */
    private static final int MAX_NAMES = 256;

    private UnsentCalls() {}

    /** The offered tool that the text seems to call, if any. */
    public static @Nullable String find(String text, OfferedTools tools) {
        if (!tools.mayCall()) {
            return null;
        }
        return CALL.matcher(text)
                .results()
                .map(found -> found.group(found.group(1) != null ? 1 : found.group(2) != null ? 2 : 3))
                .distinct()
                .limit(MAX_NAMES)
                .filter(tools::offers)
                .map(tools::nameOf)
                .findFirst()
                .orElse(null);
    }
}
