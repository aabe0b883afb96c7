package dev.toolbus.agent.model.toolcalls;

import java.util.HexFormat;
import java.util.List;

/** A JSON or Python string. Raw line breaks and unknown escapes, as in {@code C:\data}, stay as they were written. */
final class QuotedString {
    /** Gemma's quotes are tokens, between which nothing is escaped. */
    private static final List<String> RAW_QUOTES = List.of("<|\"|>", "<escape>");

    private QuotedString() {}

    static boolean comesNext(Cursor in) {
        char next = in.peek();
        return next == '"'
                || next == '\''
                || (next == '<' && RAW_QUOTES.stream().anyMatch(in::touches));
    }

    static String read(Cursor in) throws Unreadable {
        for (String quote : RAW_QUOTES) {
            if (in.take(quote)) {
                return in.until(quote);
            }
        }
        String quote = in.sees("\"") ? "\"" : "'";
        if (in.touches(quote.repeat(3))) {
            quote = quote.repeat(3);
        }
        in.skip(quote.length());
        StringBuilder value = new StringBuilder();
        while (!in.touches(quote)) {
            char c = in.next();
            if (c == '\\') {
                unescape(in, value);
            } else {
                value.append(c);
            }
        }
        in.skip(quote.length());
        return value.toString();
    }

    private static void unescape(Cursor in, StringBuilder value) throws Unreadable {
        char c = in.next();
        switch (c) {
            case 'n' -> value.append('\n');
            case 't' -> value.append('\t');
            case 'r' -> value.append('\r');
            case 'b' -> value.append('\b');
            case 'f' -> value.append('\f');
            case '"', '\'', '\\', '/' -> value.append(c);
            case 'u' -> codePoint(in, c, 4, value);
            case 'U' -> codePoint(in, c, 8, value);
            default -> value.append('\\').append(c);
        }
    }

    private static void codePoint(Cursor in, char escape, int digits, StringBuilder value) {
        String hex = in.ahead(digits);
        if (hex.length() == digits
                && hex.chars().allMatch(HexFormat::isHexDigit)
                && Character.isValidCodePoint(HexFormat.fromHexDigits(hex))) {
            value.appendCodePoint(HexFormat.fromHexDigits(hex));
            in.skip(digits);
        } else {
            value.append('\\').append(escape);
        }
    }
}
