package dev.toolbus.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Guesses the legacy code page of text that is not Unicode. */
final class CodePages {
    private static final Charset WESTERN = Charset.forName("windows-1252");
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

    /** Other scripts write whole words in high bytes; Latin ones only an accent here and there. */
    private static final Pattern OTHER_SCRIPT = Pattern.compile("[\\x80-\\xff]{5}|(?:[\\x81-\\x9f].){3}");

    private static final int MIN_CONFIDENCE = 15;

    private CodePages() {}

    static Charset guess(byte[] bytes) {
        String raw = new String(bytes, ISO_8859_1);
        boolean latinOnly = !OTHER_SCRIPT.matcher(raw).find();
        for (CharsetMatch match : new CharsetDetector().setText(bytes).detectAll()) {
            String name = match.getName();
            if (match.getConfidence() < MIN_CONFIDENCE || (latinOnly && !LATIN.contains(name))) {
                continue;
            }
            boolean iso = name.equals("ISO-8859-2") && ISO_LATIN_2.matcher(raw).find();
            String page = iso ? name : WINDOWS_TWINS.getOrDefault(name, name);
            if (!page.startsWith("UTF") && Charset.isSupported(page)) {
                return Charset.forName(page);
            }
        }
        return WESTERN;
    }
}
