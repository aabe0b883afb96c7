package dev.toolbus.agent.schema;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayList;
import java.util.List;

/** Cuts a pattern, as JavaScript, Python, Rust or Java would write it, into tokens in RE2's syntax. */
final class PatternTokens {
    private static final String ESCAPE = "\\\\u[dD][89abAB][[:xdigit:]]{2}\\\\u[dD][c-fC-F][[:xdigit:]]{2}"
            + "|\\\\[uxpP]\\{[^}]*}|\\\\u[[:xdigit:]]{4}|\\\\U[[:xdigit:]]{8}|\\\\x[[:xdigit:]]{2}"
            + "|\\\\0[0-7]{0,2}|\\\\[cpP][A-Za-z]|\\\\.";
    private static final Pattern ESCAPES = Pattern.compile("(?s)" + ESCAPE);
    private static final Pattern TOKEN = Pattern.compile("(?s)" + ESCAPE
            + "|\\[\\^][*+]|\\[\\^?]?(?:\\[:\\w+:]|\\\\.|[^\\]\\\\])*]|\\{\\d+,?\\d*}"
            + "|\\(\\?(?:<?[=!]|P?<\\w+>|[a-zA-Z-]*[:)])|.");

    private PatternTokens() {}

    static List<String> of(String pattern) {
        List<String> tokens = new ArrayList<>();
        Matcher found = TOKEN.matcher(pattern);
        while (found.find()) {
            String token = found.group();
            if (token.equals("[^]") || token.equals("[^]*") || token.equals("[^]+")) {
                tokens.add("[\\s\\S]");
                token.substring(3).chars().forEach(c -> tokens.add(Character.toString(c)));
            } else if (token.startsWith("[")) {
                tokens.add(characterClass(token));
            } else {
                tokens.add(token.startsWith("\\") ? escape(token, false) : token);
            }
        }
        return tokens;
    }

    private static String characterClass(String written) {
        StringBuilder translated = new StringBuilder();
        Matcher escape = ESCAPES.matcher(written);
        int copied = 0;
        while (escape.find()) {
            translated.append(written, copied, escape.start()).append(escape(escape.group(), true));
            copied = escape.end();
            // After a class, a hyphen is only itself, and must not join the last of the ranges that replace it.
            if (escape.group().matches("(?s)\\\\[pP].*") && written.startsWith("-", copied)) {
                translated.append('\\');
            }
        }
        return translated.append(written.substring(copied)).toString();
    }

    private static String escape(String written, boolean inClass) {
        if (written.length() <= 2) {
            return written.equals("\\Z") ? "\\z" : inClass && written.equals("\\b") ? "\\x08" : written;
        }
        String rest = written.substring(2).replace("{", "").replace("}", "");
        return switch (written.charAt(1)) {
            case 'u', 'U' -> "\\x{" + (rest.contains("\\u") ? surrogatePair(rest) : rest) + "}";
            case 'c' -> "\\x{%x}".formatted(rest.charAt(0) % 32);
            case 'p', 'P' -> {
                boolean negated = (written.charAt(1) == 'P') != rest.startsWith("^");
                String members = UnicodeClasses.members(rest.replace("^", ""), negated)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "names the unknown Unicode class %s; use a general category or a script."
                                        .formatted(Refusal.quote(rest))));
                yield inClass ? members : "[" + members + "]";
            }
            default -> written;
        };
    }

    private static String surrogatePair(String digits) {
        return digits.matches("\\p{XDigit}{4}\\\\u\\p{XDigit}{4}")
                ? Integer.toHexString(Character.toCodePoint(
                        (char) Integer.parseInt(digits, 0, 4, 16), (char) Integer.parseInt(digits, 6, 10, 16)))
                : digits;
    }

    static boolean isLookaround(String token) {
        return token.startsWith("(?") && (token.endsWith("=") || token.endsWith("!"));
    }

    /** Such as {@code (?i)}, which opens no group. */
    static boolean isFlags(String token) {
        return token.startsWith("(?") && token.endsWith(")");
    }

    /** The least and the most, which is -1 for no limit; empty for a token that repeats nothing. */
    static int[] counts(String token) {
        if (token.startsWith("{") && token.length() > 1) {
            String[] numbers = token.substring(1, token.length() - 1).split(",", -1);
            String most = numbers[numbers.length - 1];
            return new int[] {count(numbers[0]), most.isEmpty() ? -1 : count(most)};
        }
        return switch (token) {
            case "*" -> new int[] {0, -1};
            case "+" -> new int[] {1, -1};
            case "?" -> new int[] {0, 1};
            default -> new int[0];
        };
    }

    private static int count(String digits) {
        return (int) Double.parseDouble(digits);
    }
}
