package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** A reply that is nothing but calls in JSON. The opening tells most JSON answers apart by their second key. */
final class BareJson implements CallFormat {
    private static final String COLON = "[\"']" + GAP + ":" + GAP;
    private static final String LABEL =
            "[\"'](?:name|type|id|function|tool)" + COLON + "(?:[\"'][\\w./:-]{0,200}+[\"']|\\d{1,20}+)";
    private static final String BODY = "[\"'](?:arguments|parameters|args|function|tool_calls)" + COLON;

    @Override
    public String opening() {
        return "(?:\\[" + GAP + ")?\\{" + GAP + "(?:" + LABEL + GAP + "," + GAP + "){0,3}" + BODY;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        return JsonCalls.read(in, true);
    }

    @Override
    public boolean bare() {
        return true;
    }
}
