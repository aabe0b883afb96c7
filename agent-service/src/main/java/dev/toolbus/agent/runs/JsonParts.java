package dev.toolbus.agent.runs;

import dev.toolbus.agent.loop.journal.Payload;
import dev.toolbus.protocol.Json;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A view as JSON, given a piece at a time. Stored outputs are read only as their turn comes. For one reader. */
public final class JsonParts {
    /** More than this is written on another thread, and counts against its team's share of memory. */
    public static final int SMALL_BYTES = 64 << 10;

    private static final byte[] QUOTE = {'"'};

    /** Some of a payload's bytes, from that offset. */
    public interface Slices {
        Uni<Buffer> read(Payload payload, int offset);
    }

    private sealed interface Part {}

    private record Bytes(Buffer buffer) implements Part {}

    /** The payload's bytes from {@code from} up to {@code to}. */
    private record Stored(Payload payload, int from, int to, boolean escape) implements Part {}

    private final Deque<Part> parts;
    private final long bytesInMemory;

    private JsonParts(Deque<Part> parts, long bytesInMemory) {
        this.parts = parts;
        this.bytesInMemory = bytesInMemory;
    }

    /** Empty if it takes more than {@link #SMALL_BYTES}, which is found out without writing more. */
    public static Optional<JsonParts> ifSmall(String before, Object view, String after) {
        Collector collector = new Collector(SMALL_BYTES);
        try {
            return Optional.of(collector.collect(before, view, after));
        } catch (UncheckedIOException e) {
            if (collector.isFull()) {
                return Optional.empty();
            }
            throw e;
        }
    }

    public static JsonParts of(String before, Object view, String after) {
        return new Collector(Long.MAX_VALUE).collect(before, view, after);
    }

    public long bytesInMemory() {
        return bytesInMemory;
    }

    /** What is still to come, or a little less. */
    public long leastBytes() {
        return parts.stream()
                .mapToLong(part -> part instanceof Stored stored
                        ? stored.to() - stored.from()
                        : ((Bytes) part).buffer().length())
                .sum();
    }

    public boolean isDone() {
        return parts.isEmpty();
    }

    /** Null unless all of it is one piece in memory. */
    public @Nullable Buffer pollWhole() {
        return parts.size() == 1 ? poll() : null;
    }

    /** Null if the next piece must be {@link #read}. */
    public @Nullable Buffer poll() {
        if (!(parts.peek() instanceof Bytes bytes)) {
            return null;
        }
        parts.remove();
        return bytes.buffer();
    }

    /** The next piece, wherever it is. */
    public Uni<Buffer> read(Slices slices) {
        Buffer inMemory = poll();
        if (inMemory != null) {
            return Uni.createFrom().item(inMemory);
        }
        Stored stored = (Stored) parts.remove();
        return slices.read(stored.payload(), stored.from()).map(read -> {
            Buffer slice = read.slice(0, Math.min(read.length(), stored.to() - stored.from()));
            if (stored.from() + slice.length() < stored.to()) {
                parts.push(new Stored(stored.payload(), stored.from() + slice.length(), stored.to(), stored.escape()));
            }
            return stored.escape() ? escaped(slice) : slice;
        });
    }

    /** Compact JSON has no control characters, and these two bytes are never part of another character. */
    private static Buffer escaped(Buffer json) {
        byte[] text = new byte[2 * json.length()];
        int length = 0;
        for (byte each : json.getBytes()) {
            if (each == '"' || each == '\\') {
                text[length++] = '\\';
            }
            text[length++] = each;
        }
        return Buffer.buffer(length).appendBytes(text, 0, length);
    }

    static final class Collector extends OutputStream {
        private final Deque<Part> parts = new ArrayDeque<>();
        private final long limit;
        private Buffer open = Buffer.buffer(512);
        private long bytes;

        private Collector(long limit) {
            this.limit = limit;
        }

        private JsonParts collect(String before, Object view, String after) {
            open.appendString(before);
            try {
                Json.MAPPER.writeValue(this, view);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            parts.add(new Bytes(open.appendString(after)));
            return new JsonParts(parts, bytes);
        }

        void leaveRoomFor(StoredJson json) {
            Payload payload = json.payload();
            String before = json.textBefore();
            if (before != null) {
                byte[] quoted = Json.bytes(before);
                open.appendBytes(quoted, 0, quoted.length - QUOTE.length);
            }
            int quotes = before != null && json.isString() ? QUOTE.length : 0;
            endPart();
            if (payload.bytes() > 2 * quotes) {
                parts.add(new Stored(payload, quotes, payload.bytes() - quotes, before != null && !json.isString()));
            }
            if (before != null) {
                open.appendBytes(QUOTE);
            }
        }

        private boolean isFull() {
            return bytes > limit;
        }

        private void endPart() {
            parts.add(new Bytes(open));
            open = Buffer.buffer(512);
        }

        @Override
        public void write(byte[] more, int offset, int length) throws IOException {
            bytes += length;
            if (isFull()) {
                throw new IOException("Not small");
            }
            if (open.length() + length > SMALL_BYTES) {
                endPart();
            }
            open.appendBytes(more, offset, length);
        }

        @Override
        public void write(int one) throws IOException {
            write(new byte[] {(byte) one}, 0, 1);
        }
    }
}
