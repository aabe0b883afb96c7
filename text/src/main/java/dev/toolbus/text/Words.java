package dev.toolbus.text;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Compares what people type: without case, accents or punctuation. */
public final class Words {
    private static final Pattern IGNORED = Pattern.compile("[\\p{M}'’®™©]");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");

    private Words() {}

    public static List<String> of(String text) {
        // Before normalizing too, which would spell "™" out as letters of the word before it.
        String decomposed = Normalizer.normalize(IGNORED.matcher(text).replaceAll(""), Normalizer.Form.NFKD);
        String plain = IGNORED.matcher(decomposed)
                .replaceAll("")
                .toLowerCase(Locale.ROOT)
                .replace("ß", "ss")
                .replace("æ", "ae")
                .replace('ł', 'l')
                .replace('ø', 'o')
                .replace('đ', 'd')
                .replace('ı', 'i');
        return WORD.matcher(plain).results().map(MatchResult::group).toList();
    }

    public static String fold(String text) {
        return String.join(" ", of(text));
    }

    /** A value as an error message repeats it: in quotes, on one line, and short. */
    public static String quote(String value) {
        StringBuilder quoted = new StringBuilder("\"");
        value.codePoints().limit(120).forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return quoted.append(quoted.length() > value.length() ? "\"" : "…\"").toString();
    }
}
