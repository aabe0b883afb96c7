package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** {@code [first(key="value"), second()]}: Llama 3.2 and 4. */
final class PythonList implements CallFormat {
    private static final Pattern OPENING = Pattern.compile("\\[" + GAP + NAME + "\\(");
    private static final int OPENING_WITHIN = 300;

    @Override
    public String opening() {
        return OPENING.pattern();
    }

    @Override
    public List<WrittenCall> read(Cursor in) throws Unreadable {
        if (!in.take("[")) {
            return List.of(call(in));
        }
        List<WrittenCall> calls = new ArrayList<>();
        do {
            calls.add(call(in));
            Literals.endOfItem(in, "]");
        } while (!in.take("]") || anotherList(in));
        return calls;
    }

    @Override
    public boolean bare() {
        return true;
    }

    private static boolean anotherList(Cursor in) {
        Cursor ahead = in.fork();
        return ahead.sees("[") && OPENING.matcher(ahead.ahead(OPENING_WITHIN)).lookingAt() && in.take("[");
    }

    private static WrittenCall call(Cursor in) throws Unreadable {
        String name = in.name();
        if (in.sees("{")) {
            return new WrittenCall(name, Literals.read(in));
        }
        in.expect("(");
        if (in.sees("{")) {
            JsonNode arguments = Literals.read(in);
            in.expect(")");
            return new WrittenCall(name, arguments);
        }
        ObjectNode arguments = Json.object();
        while (!in.take(")")) {
            if (in.sees("\"") || in.sees("'")) {
                throw in.expected("the parameter's name and =");
            }
            String key = in.name();
            in.expect("=");
            arguments.set(key, Literals.read(in));
            Literals.endOfItem(in, ")");
        }
        return new WrittenCall(name, arguments);
    }
}
