package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** DeepSeek V3's {@code function<sep>name} with fenced JSON, and V3.1's {@code name<sep>{…}}. */
final class DeepSeekTag implements CallFormat {
    private static final String SEPARATOR = "<｜tool▁sep｜>";

    @Override
    public String opening() {
        return "<｜tool▁calls?▁begin｜>" + NO_PROSE;
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        in.until("<｜tool▁call▁begin｜>");
        in.take("function" + SEPARATOR);
        String name = in.name();
        in.take(SEPARATOR);
        boolean fenced = in.take("```json");
        JsonNode arguments = Literals.read(in);
        if (fenced) {
            in.take("```");
        }
        return List.of(new WrittenCall(name, arguments));
    }
}
