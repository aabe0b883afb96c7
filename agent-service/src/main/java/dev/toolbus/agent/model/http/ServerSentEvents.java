package dev.toolbus.agent.model.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.function.BiConsumer;

/** Server-sent events. Lines are cut as bytes and decoded whole, so a character may be split anywhere. */
public final class ServerSentEvents {
    public static final String DONE = "[DONE]";

    private final BiConsumer<String, String> onEvent;
    private final ByteArrayOutputStream partLine = new ByteArrayOutputStream(0);
    private final StringBuilder data = new StringBuilder();
    private String type = "";
    private boolean afterReturn;
    private boolean inData;

    /** {@code onEvent} takes the event's type and its data. */
    public ServerSentEvents(BiConsumer<String, String> onEvent) {
        this.onEvent = onEvent;
    }

    public void feed(byte[] bytes, int from) {
        int start = from;
        for (int i = from; i < bytes.length; i++) {
            byte b = bytes[i];
            if (b == '\n' && afterReturn) {
                start = i + 1;
            } else if (b == '\n' || b == '\r') {
                line(take(bytes, start, i));
                start = i + 1;
            }
            afterReturn = b == '\r';
        }
        partLine.write(bytes, start, bytes.length - start);
    }

    /** Whether an event's data has begun and awaits the blank line. */
    public boolean inData() {
        return inData;
    }

    /** The standard drops an event without its blank line, but servers do end that way. */
    public void finish() {
        line(partLine.toString(UTF_8));
        dispatch();
    }

    private String take(byte[] bytes, int start, int end) {
        if (partLine.size() == 0) {
            return new String(bytes, start, end - start, UTF_8);
        }
        partLine.write(bytes, start, end - start);
        String line = partLine.toString(UTF_8);
        partLine.reset();
        return line;
    }

    private void line(String line) {
        if (line.isEmpty()) {
            dispatch();
        } else if (line.startsWith("data:")) {
            data(line, line.startsWith(" ", 5) ? 6 : 5);
        } else if (line.startsWith("event:")) {
            type = line.substring(6).strip();
        } else if (line.startsWith("error:") || line.startsWith("{\"error\"")) {
            // Outside the standard: llama.cpp's own field, and a proxy that gives up in mid-stream.
            onEvent.accept("error", line.startsWith("{") ? line : line.substring(6));
        }
    }

    private void data(String line, int start) {
        if (line.startsWith(DONE, start)) {
            dispatch();
            onEvent.accept("", DONE);
        } else {
            data.append(line, start, line.length()).append('\n');
            inData = true;
        }
    }

    private void dispatch() {
        if (inData) {
            onEvent.accept(type, data.toString());
        }
        data.setLength(0);
        type = "";
        inData = false;
    }
}
