package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.List;

/** {@code <tool_call>name<arg_key>key</arg_key><arg_value>value</arg_value></tool_call>}. */
final class GlmXml implements CallFormat {
    @Override
    public String opening() {
        return "<tool_call>" + GAP + NAME + GAP + "(?:<arg_key>|</tool_call>)";
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.expect("<tool_call>");
        String name = in.name();
        ObjectNode arguments = Json.object();
        while (in.take("<arg_key>")) {
            String key = in.until("</arg_key>").strip();
            in.expect("<arg_value>");
            arguments.put(key, in.until("</arg_value>"));
        }
        if (!in.sees("</tool_call>") && !in.atIntendedEnd()) {
            throw in.expected("</tool_call>");
        }
        return List.of(new WrittenCall(name, arguments));
    }
}
