package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** MiniMax M3's {@code <invoke name="name"><key>value</key></invoke>}, after a marker. Every tag has a prefix. */
final class MiniMaxXml implements CallFormat {
    static final String PREFIX = "]<]minimax[>[";
    private static final String INVOKE = PREFIX + "<invoke name=";

    @Override
    public String opening() {
        return Pattern.quote(INVOKE);
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        List<WrittenCall> calls = new ArrayList<>();
        while (in.fork().sees(INVOKE)) {
            in.expect(INVOKE);
            calls.add(new WrittenCall(in.until(">"), elements(in, "invoke", 0)));
        }
        return calls;
    }

    /** Elements that are all called {@code item} are a list. */
    private static JsonNode elements(Cursor in, String parent, int depth) throws Unreadable {
        Literals.checkDepth(depth);
        ObjectNode fields = Json.object();
        ArrayNode items = fields.arrayNode();
        while (!in.take(closing(parent))) {
            in.expect(PREFIX + "<");
            String key = in.until(">");
            boolean nested = in.fork().sees(PREFIX) && !in.fork().sees(closing(key));
            JsonNode value = nested ? elements(in, key, depth + 1) : new UntypedText(in.until(closing(key)));
            fields.set(key, value);
            items.add(value);
        }
        return depth > 0 && fields.size() == 1 && fields.has("item") ? items : fields;
    }

    private static String closing(String name) {
        return PREFIX + "</" + name + ">";
    }
}
