package dev.toolbus.agent.schema;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in RE2's terms what JavaScript, Rust and Java mean by {@code \p{Name}}. RE2 knows only the short names. */
final class UnicodeClasses {
    private static final Map<String, String> CATEGORIES = Stream.of("""
                    Letter=L Uppercase_Letter=Lu Lowercase_Letter=Ll Titlecase_Letter=Lt Modifier_Letter=Lm
                    Other_Letter=Lo Cased_Letter=LC Mark=M Combining_Mark=M Nonspacing_Mark=Mn Spacing_Mark=Mc
                    Enclosing_Mark=Me Number=N Decimal_Number=Nd Letter_Number=Nl Other_Number=No Punctuation=P
                    Connector_Punctuation=Pc Dash_Punctuation=Pd Open_Punctuation=Ps Close_Punctuation=Pe
                    Initial_Punctuation=Pi Final_Punctuation=Pf Other_Punctuation=Po Symbol=S Math_Symbol=Sm
                    Currency_Symbol=Sc Modifier_Symbol=Sk Other_Symbol=So Separator=Z Space_Separator=Zs
                    Line_Separator=Zl Paragraph_Separator=Zp Other=C Control=Cc Format=Cf Surrogate=Cs Private_Use=Co
                    Unassigned=Cn ASCII_Hex_Digit=XDigit""".split("\\s+"))
            .collect(Collectors.toMap(pair -> pair.split("=", 2)[0], pair -> pair.split("=", 2)[1]));

    private static final Map<String, IntPredicate> IDENTIFIERS = Map.of(
            "ID_Start",
            Character::isUnicodeIdentifierStart,
            "ID_Continue",
            c -> Character.isUnicodeIdentifierPart(c) && !Character.isIdentifierIgnorable(c));

    private static final Pattern PREFIX = Pattern.compile("^(?:(?:gc|General_Category|sc|Script)=|Is(?=[A-Z]))");
    private static final Pattern EXTENSIONS = Pattern.compile("(?:scx|Script_Extensions)=(\\w+)");
    private static final Pattern KNOWN_TO_RE2 = Pattern.compile("(?!Cn)[A-Z][a-z]?|Any");
    private static final Pattern SHARED_BY_SCRIPTS =
            Pattern.compile("[[\\p{IsCommon}\\p{IsInherited}]&&[\\p{L}\\p{M}\\p{P}]&&\\P{ASCII}]");

    /** Only names that exist get in, so it stays small. */
    private static final Map<String, String> SPELLED_OUT = new ConcurrentHashMap<>();

    private UnicodeClasses() {}

    /** What to write between the brackets of a class; empty if the name is unknown. */
    static Optional<String> members(String written, boolean negated) {
        String bare = PREFIX.matcher(written).replaceFirst("");
        String name = CATEGORIES.getOrDefault(bare, bare);
        Optional<String> known = KNOWN_TO_RE2.matcher(name).matches()
                ? Optional.of(name)
                : script(name).map(UnicodeClasses::titled);
        if (known.isPresent()) {
            return Optional.of((negated ? "\\P{" : "\\p{") + known.get() + "}");
        }
        return property(name)
                .map(test -> SPELLED_OUT.computeIfAbsent(
                        (negated ? "^" : "") + name.toUpperCase(Locale.ROOT),
                        key -> ranges(negated ? test.negate() : test)));
    }

    private static Optional<Character.UnicodeScript> script(String name) {
        try {
            return Optional.of(Character.UnicodeScript.forName(name));
        } catch (IllegalArgumentException unknown) {
            return Optional.empty();
        }
    }

    private static String titled(Character.UnicodeScript script) {
        return Stream.of(script.name().split("_"))
                .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining("_"))
                .replace("Signwriting", "SignWriting");
    }

    private static Optional<IntPredicate> property(String name) {
        Matcher extensions = EXTENSIONS.matcher(name);
        if (extensions.matches()) {
            IntPredicate shared = matching(SHARED_BY_SCRIPTS);
            return script(extensions.group(1))
                    .map(script -> c -> Character.UnicodeScript.of(c) == script || shared.test(c));
        }
        String emoji = EmojiRanges.BY_PROPERTY.get(name);
        if (emoji != null) {
            String members = emoji.replaceAll("\\w+", "\\\\x{$0}").replaceAll("\\s", "");
            IntPredicate listed = matching(Pattern.compile("[" + members + "]"));
            return Optional.of(c ->
                    (c < 0x3300 || (c >= 0x1F000 && c <= 0x1FFFF) || c >= 0xE0000 || c == 0xFE0F) && listed.test(c));
        }
        IntPredicate identifier = IDENTIFIERS.get(name.replaceFirst("^X", ""));
        try {
            return Optional.of(identifier != null ? identifier : matching(Pattern.compile("\\p{Is" + name + "}")));
        } catch (PatternSyntaxException unknown) {
            return Optional.empty();
        }
    }

    private static IntPredicate matching(Pattern oneCharacter) {
        Matcher matcher = oneCharacter.matcher("");
        return c -> matcher.reset(Character.toString(c)).matches();
    }

    private static String ranges(IntPredicate test) {
        StringBuilder ranges = new StringBuilder();
        int first = -1;
        // Planes 4 to 13 are empty, and 15 and 16 private, so one code point speaks for each.
        for (int c = 0; c <= Character.MAX_CODE_POINT + 1; c += c < 0x40000 || c >> 16 == 14 ? 1 : 0x10000) {
            boolean member = c <= Character.MAX_CODE_POINT && test.test(c);
            if (member && first < 0) {
                first = c;
            } else if (!member && first >= 0) {
                ranges.append("\\x{%x}-\\x{%x}".formatted(first, c - 1));
                first = -1;
            }
        }
        return ranges.toString();
    }
}
