package dev.toolbus.text;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * A part of a long text, small enough for a model's context.
 *
 * @param nextOffset where the next part begins; null at the end of the text
 */
public record Excerpt(String text, @Nullable Long nextOffset) {
    public static final int MAX_CHARS = 12_000;

    /** Never splits a surrogate pair, so following {@code nextOffset} gives every character once. */
    public static Excerpt read(Reader reader, long offset) throws IOException {
        long skipped = reader.skip(offset);
        if (skipped < offset) {
            return new Excerpt("", null);
        }
        char[] buffer = new char[MAX_CHARS + 1];
        int length = 0;
        while (length < buffer.length) {
            int read = reader.read(buffer, length, buffer.length - length);
            if (read < 0) {
                return new Excerpt(new String(buffer, 0, length), null);
            }
            length += read;
        }
        int end = Character.isHighSurrogate(buffer[MAX_CHARS - 1]) ? MAX_CHARS - 1 : MAX_CHARS;
        return new Excerpt(new String(buffer, 0, end), offset + end);
    }
}
