package dev.toolbus.agent.model.toolcalls;

import java.util.List;

/** What stands after a marker. Models write JSON under a marker meant for Python, and the reverse. */
final class MarkedCalls {
    private MarkedCalls() {}

    static List<WrittenCall> read(Cursor in) throws Unreadable {
        Cursor ahead = in.fork();
        ahead.take("[");
        return ahead.sees("{") ? JsonCalls.read(in, false) : new PythonList().read(in);
    }
}
