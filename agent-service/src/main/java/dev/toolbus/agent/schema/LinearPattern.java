package dev.toolbus.agent.schema;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import com.networknt.schema.regex.RegularExpression;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A schema's {@code pattern} on RE2, which never backtracks. RE2 has no lookahead, but pydantic and Zod write theirs
 * straight after {@code ^}, and each of those is the same as one more match from the start.
 */
final class LinearPattern implements RegularExpression {
    private static final int MAX_LENGTH = 2000;
    private static final int MAX_EXPANDED = 20_000;
    private static final int STATES_PER_STEP = 64;
    private static final int PATTERN_BYTES = 1024;
    private static final int STATE_BYTES = 72;
    private static final int UNICODE_CLASS_BYTES = 5120;
    private static final Pattern TOKEN = Pattern.compile(
            "(?s)\\\\[xpP]\\{[^}]*}|\\\\.|\\[\\^?]?(?:\\[:\\w+:]|\\\\.|[^\\]\\\\])*]|\\{\\d+,?\\d*}|\\(\\?[=!]|.");
    private static final Pattern UNICODE_ESCAPE =
            Pattern.compile("(?s)\\\\u\\{([0-9a-fA-F]+)}|\\\\u([0-9a-fA-F]{4})|\\\\.");

    private record Condition(Pattern pattern, boolean wanted) {}

    private final List<Condition> conditions;

    private LinearPattern(List<Condition> conditions) {
        this.conditions = conditions;
    }

    /** The exception's message completes the sentence "the pattern, which …". */
    static LinearPattern compile(String written) {
        if (written.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("is longer than " + MAX_LENGTH + " characters; shorten it.");
        }
        List<String> rest = tokens(withRe2Escapes(written));
        if (rest.contains("\\Q") || expandedSize(rest) > MAX_EXPANDED) {
            throw new IllegalArgumentException("is too costly to match; put lengths in minLength and maxLength.");
        }
        List<Condition> conditions = new ArrayList<>();
        boolean anchored = !rest.isEmpty() && rest.get(0).equals("^") && outermost(rest, 0, "|") < 0;
        while (anchored && rest.size() > 1 && rest.get(1).startsWith("(?")) {
            int close = outermost(rest, 2, ")");
            if (close < 0) {
                break;
            }
            Pattern ahead = re2("^(?:" + String.join("", rest.subList(2, close)) + ")");
            conditions.add(new Condition(ahead, rest.get(1).equals("(?=")));
            rest.subList(1, close + 1).clear();
        }
        conditions.add(new Condition(re2(String.join("", rest)), true));
        return new LinearPattern(conditions);
    }

    /** An estimate for the compiled pattern. A few characters can take a megabyte. */
    static long heapBytes(String written) {
        List<String> tokens = tokens(withRe2Escapes(written));
        long classes = tokens.stream()
                .filter(token -> token.contains("\\p") || token.contains("\\P"))
                .count();
        return PATTERN_BYTES + (long) (expandedSize(tokens) * STATE_BYTES) + classes * UNICODE_CLASS_BYTES;
    }

    @Override
    public boolean matches(String value) {
        for (Condition condition : conditions) {
            Budget.spend(1 + (long) value.length() * condition.pattern().programSize() / STATES_PER_STEP);
            if (condition.pattern().matcher(value).find() != condition.wanted()) {
                return false;
            }
        }
        return true;
    }

    private static Pattern re2(String pattern) {
        try {
            return Pattern.compile(pattern);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "RE2 cannot take (%s at %s). Backreferences, lookbehind, counts over 1,000 and lookahead other than straight after ^ are not supported."
                            .formatted(e.getDescription(), Refusal.quote(e.getPattern())),
                    e);
        }
    }

    private static String withRe2Escapes(String written) {
        StringBuilder translated = new StringBuilder();
        Matcher escape = UNICODE_ESCAPE.matcher(written);
        int copied = 0;
        while (escape.find()) {
            String hex = escape.group(1) == null ? escape.group(2) : escape.group(1);
            translated
                    .append(written, copied, escape.start())
                    .append(hex == null ? escape.group() : "\\x{" + hex + "}");
            copied = escape.end();
        }
        return translated.append(written.substring(copied)).toString();
    }

    private static List<String> tokens(String pattern) {
        List<String> tokens = new ArrayList<>();
        Matcher token = TOKEN.matcher(pattern);
        while (token.find()) {
            tokens.add(token.group());
        }
        return tokens;
    }

    /** The first {@code wanted} at or after {@code from} that is in no group begun since; -1 if there is none. */
    private static int outermost(List<String> tokens, int from, String wanted) {
        int depth = 0;
        for (int i = from; i < tokens.size(); i++) {
            String token = tokens.get(i);
            if (depth == 0 && token.equals(wanted)) {
                return i;
            }
            depth += token.startsWith("(") ? 1 : token.equals(")") ? -1 : 0;
        }
        return -1;
    }

    /** RE2/J writes counted repeats out in full, so nested ones could fill the heap while it compiles. */
    private static double expandedSize(List<String> tokens) {
        Deque<Double> enclosing = new ArrayDeque<>();
        double size = 0;
        double last = 0;
        for (String token : tokens) {
            if (token.startsWith("(")) {
                enclosing.push(size);
                size = 0;
            } else if (token.equals(")") && !enclosing.isEmpty()) {
                last = Math.max(1, size);
                size = enclosing.pop() + last;
            } else if (token.startsWith("{") && token.length() > 1) {
                String upper = token.replaceAll("^\\{(\\d+,(?=\\d))?|,?}$", "");
                double count = Math.max(1, Math.min(Double.parseDouble(upper), MAX_EXPANDED));
                size += last * (count - 1);
                last *= count;
            } else if (!"*+?".contains(token)) {
                last = 1;
                size++;
            }
            if (size > MAX_EXPANDED) {
                break;
            }
        }
        return size;
    }
}
