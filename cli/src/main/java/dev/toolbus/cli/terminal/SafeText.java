package dev.toolbus.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.regex.Pattern;

/** Disarms text from models, tools and users. It works by the character, so a sequence split in two is caught too. */
public final class SafeText {
    /** Control characters but tab and newline, and the marks that reorder what a person reads. */
    private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069&&[^\\t\\n]]");

    private static final Pattern SPACE = Pattern.compile("\\s+");

    private SafeText() {}

    static String of(String text) {
        return escape(text.replace("\r", ""));
    }

    static String json(JsonNode value) {
        return escape(value.toString());
    }

    /** The text on one line, cut to at most {@code width} characters. */
    public static String brief(String text, int width) {
        String line = SPACE.matcher(of(text)).replaceAll(" ").strip();
        return line.codePointCount(0, line.length()) <= width
                ? line
                : line.substring(0, line.offsetByCodePoints(0, width - 1)) + "…";
    }

    private static String escape(String text) {
        return UNSAFE.matcher(text)
                .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
    }
}
