package dev.toolbus.agent.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearPatternTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ^\\p{Letter}+$                          ; Zoë    ; Zo3
            ^\\p{Script=Han}\\p{sc=Grek}$           ; 東α     ; 東a
            ^\\p{scx=Katakana}+$                    ; コーヒー  ; こ
            ^\\p{General_Category=Decimal_Number}$  ; ٣      ; x
            ^[\\p{Alphabetic}-_]+$                  ; é-_    ; é!
            ^[^\\P{White_Space}]\\P{Emoji}$         ; '\ta'  ; '\t🍕'
            ^\\p{Emoji_Presentation}\\p{ASCII}$     ; 🍕a    ; 🍕é
            ^\\p{IsLatin}\\p{Alnum}\\p{XID_Start}$  ; é1ж    ; é11
            ^\\uD83C\\uDF55\\u{e9}\\u00e9\\Z        ; 🍕éé   ; 🍕é
            ^a[^]*[b]$                              ; a]b    ; a]c
            ^(?<year>\\d{4})(?<!0000)$              ; 2026   ; 0000
            (?i)^(?!admin$)\\w+$                    ; Ada    ; ADMIN
            ^(?=.{2}$)🍕+                           ; 🍕🍕    ; 🍕
            ^[a-z]{2,4096}$                         ; ab     ; a
            """)
    void readsOtherEnginesSyntax(String pattern, String fits, String misses) {
        assertThat(matches(pattern, fits)).isTrue();
        assertThat(matches(pattern, misses)).isFalse();
    }

    @Test
    void lookaroundAgreesWithTheJdk() {
        Random random = new Random(1);
        for (int i = 0; i < 1500; i++) {
            String pattern = pattern(random, 3) + "(?=" + pattern(random, 2) + ")" + pattern(random, 1);
            for (int j = 0; j < 6; j++) {
                StringBuilder value = new StringBuilder();
                random.ints(j, 0, 3).forEach(c -> value.append("ab-".charAt(c)));

                assertThat(matches(pattern, value.toString()))
                        .as("%s on %s", pattern, value)
                        .isEqualTo(Pattern.compile(pattern).matcher(value).find());
            }
        }
    }

    @Test
    void lookaroundTakesLinearTimeAndIsChargedFor() {
        assertThat(matches("^(?:(?=(a+)+b)a|(?!.*b)a)+$", "a".repeat(50_000) + "!"))
                .isFalse();
        assertThatThrownBy(() -> matches("(?<=a{5000}b)", "a".repeat(20_000))).isInstanceOf(Budget.Spent.class);
    }

    private static String pattern(Random random, int depth) {
        if (depth == 0) {
            return pick(random, "a", "b", "a?", "[ab]+", ".*?", "-{1,2}", "^", "$", "\\b", "(?<=a)", "(?<!b|a-)", "");
        }
        String one = pattern(random, depth - 1);
        String other = pattern(random, depth - 1);
        return pick(
                random,
                one + other,
                "(" + one + "|" + other + ")",
                "(?:" + one + "[ab])" + pick(random, "*", "+", "{2}", "{2,}", "{0,2}"),
                "(?!" + one + ")" + other,
                one + "(?=" + other + ")");
    }

    private static String pick(Random random, String... options) {
        return List.of(options).get(random.nextInt(options.length));
    }

    private static boolean matches(String pattern, String value) {
        return Budget.within(() -> LinearPattern.compile(pattern).matches(value));
    }
}
