package dev.toolbus.cli.client;

import dev.toolbus.cli.support.Json;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;

/** Reads server-sent events. */
final class EventStream implements Closeable {
    private final BufferedReader lines;

    EventStream(InputStream body) {
        lines = new BufferedReader(new InputStreamReader(body, StandardCharsets.UTF_8));
    }

    /** The next whole event. Callers stop at a run's last event, so to them the end of the stream is a fault. */
    Event next() throws IOException {
        String id = null;
        String name = "message";
        StringJoiner data = new StringJoiner("\n");
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            if (line.isEmpty() && data.length() > 0) {
                return new Event(id, name, Json.parseOrText(data.toString()));
            }
            String[] field = line.split(": ?", 2);
            String value = field.length > 1 ? field[1] : "";
            switch (field[0]) {
                case "id" -> id = value.isEmpty() ? null : value;
                case "event" -> name = value;
                case "data" -> data.add(value);
                default -> {}
            }
        }
        throw new EOFException("the stream ended before the run did");
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
