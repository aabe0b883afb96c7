package dev.toolbus.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Guesses the legacy code page of text that is not Unicode. */
final class CodePages {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Charset CYRILLIC = Charset.forName("windows-1251");
    private static final Set<String> LATIN =
            Set.of("ISO-8859-1", "windows-1252", "ISO-8859-2", "windows-1250", "ISO-8859-9", "windows-1254");

    /** ICU names the ISO page when no byte tells the two apart; files come from Windows far more often. */
    private static final Map<String, String> WINDOWS_TWINS = Map.of(
            "ISO-8859-1", "windows-1252",
            "ISO-8859-2", "windows-1250",
            "ISO-8859-9", "windows-1254",
            "ISO-8859-8-I", "windows-1255",
            "Shift_JIS", "windows-31j");

    /** The bytes of "ą", "ś" and "Š" in ISO-8859-2, which on Windows are signs that stand in no word. */
    private static final Pattern ISO_LATIN_2 = Pattern.compile("[a-z][±¶]|[±¶©][a-z]");

    /** Signs inside a word, as Western Europe's page shows Polish or Slovak letters. */
    private static final Pattern CENTRAL = Pattern.compile("[a-zA-Z\\xe0-\\xff][¹³¿¼¾±¶][a-z\\xe0-\\xff]");

    /** Letters that Czech, Hungarian, Romanian or Turkish need all the time, and Western languages seldom. */
    private static final Pattern MAYBE_NOT_WESTERN = Pattern.compile("[¹³¿¼¾±¶ðþýøìõ]");

    /** Other scripts write whole words in high bytes; Latin ones only an accent here and there. */
    private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\xa1-\\xff]{5}|(?:[\\x82\\x83].){3}");

    /** Spares the byte after a high one, which may be the second half of its character. */
    private static final Pattern ASCII_RUN = Pattern.compile("(?<![\\x80-\\xff])[\\x00-\\x7f]{2,}");

    private CodePages() {}

    /** ICU judges by language, which misleads it on short texts and on tables. The bytes narrow its choice first. */
    static Charset guess(byte[] bytes) {
        String raw = new String(bytes, ISO_8859_1);
        if (OTHER_SCRIPT.matcher(raw).find()) {
            return likeliest(ASCII_RUN.matcher(raw).replaceAll(" "), name -> !LATIN.contains(name))
                    .orElse(CYRILLIC);
        }
        if (CENTRAL.matcher(raw).find()) {
            return Charset.forName(ISO_LATIN_2.matcher(raw).find() ? "ISO-8859-2" : "windows-1250");
        }
        return MAYBE_NOT_WESTERN.matcher(raw).find()
                ? likeliest(raw, LATIN::contains).orElse(WESTERN)
                : WESTERN;
    }

    private static Optional<Charset> likeliest(String raw, Predicate<String> possible) {
        byte[] bytes = raw.getBytes(ISO_8859_1);
        return Stream.of(new CharsetDetector().setText(bytes).detectAll())
                .map(CharsetMatch::getName)
                .filter(name -> possible.test(name) && !name.startsWith("UTF"))
                .map(name -> WINDOWS_TWINS.getOrDefault(name, name))
                .filter(Charset::isSupported)
                .map(Charset::forName)
                .filter(charset -> defines(charset, bytes))
                .findFirst();
    }

    /** The sample may end in the middle of a character. */
    private static boolean defines(Charset charset, byte[] bytes) {
        String text = new String(bytes, charset);
        return text.lastIndexOf('\uFFFD', text.length() - 2) < 0;
    }
}
