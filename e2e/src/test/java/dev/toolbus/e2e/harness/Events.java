package dev.toolbus.e2e.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A stream of server-sent events, read as they come. Closing it disconnects. */
public final class Events implements AutoCloseable {
    /** The id and the name are null where the event has none. */
    public record Event(String id, String name, String text) {
        public JsonNode data() {
            return Json.parse(text);
        }
    }

    private final Stream<String> lines;
    private final BlockingQueue<Optional<Event>> arrived = new LinkedBlockingQueue<>();
    private final List<Event> seen = new ArrayList<>();
    private volatile boolean broken;

    Events(Stream<String> lines) {
        this.lines = lines;
        Thread reader = new Thread(this::read, "events");
        reader.setDaemon(true);
        reader.start();
    }

    /** Reads on to the next event of that name. */
    public Event next(String name) {
        for (Optional<Event> event = take(); event.isPresent(); event = take()) {
            if (name.equals(event.get().name())) {
                return event.get();
            }
        }
        throw new AssertionError("the stream %s before %s, after %s".formatted(broken ? "broke" : "ended", name, seen));
    }

    /** Reads to the end of the stream, and gives every event since it was opened. */
    public List<Event> all() {
        Optional<Event> event;
        do {
            event = take();
        } while (event.isPresent());
        return seen();
    }

    /** The events that have been read so far. */
    public List<Event> seen() {
        return List.copyOf(seen);
    }

    @Override
    public void close() {
        lines.close();
    }

    private Optional<Event> take() {
        Optional<Event> event = Unchecked.get(() -> arrived.poll(Eventually.PATIENCE.toSeconds(), TimeUnit.SECONDS));
        if (event == null) {
            throw new AssertionError("the stream went silent after " + seen);
        }
        event.ifPresentOrElse(seen::add, () -> arrived.add(Optional.empty()));
        return event;
    }

    private void read() {
        Map<String, String> fields = new HashMap<>();
        try {
            lines.forEach(line -> {
                String[] field = line.split(": ?", 2);
                if (field.length == 2) {
                    fields.merge(field[0], field[1], (first, second) -> first + "\n" + second);
                } else if (line.isEmpty()) {
                    if (fields.containsKey("data")) {
                        arrived.add(Optional.of(new Event(fields.get("id"), fields.get("event"), fields.get("data"))));
                    }
                    fields.clear();
                }
            });
        } catch (UncheckedIOException e) {
            broken = true;
        } finally {
            arrived.add(Optional.empty());
        }
    }
}
