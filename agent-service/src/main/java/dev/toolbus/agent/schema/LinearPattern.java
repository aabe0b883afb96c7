package dev.toolbus.agent.schema;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import com.networknt.schema.regex.RegularExpression;
import dev.toolbus.agent.validation.Refusal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** A schema's {@code pattern}, matched without backtracking: by RE2 where it can, and else by an {@link Automaton}. */
final class LinearPattern {
    private static final int MAX_LENGTH = 2000;
    private static final int MAX_EXPANDED = 20_000;
    private static final int MAX_TRANSLATED = 128 * 1024;
    private static final int MAX_RE2_COUNT = 1000;
    private static final int STATES_PER_STEP = 64;
    private static final int PATTERN_BYTES = 1024;
    private static final int STATE_BYTES = 72;
    private static final int UNICODE_CLASS_BYTES = 5120;

    private LinearPattern() {}

    /** The exception's message completes the sentence "the pattern, which …". */
    static RegularExpression compile(String written) {
        if (written.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("is longer than " + MAX_LENGTH + " characters; shorten it.");
        }
        List<String> tokens = PatternTokens.of(written);
        if (tokens.contains("\\Q")
                || expandedSize(tokens) > MAX_EXPANDED
                || tokens.stream().mapToInt(String::length).sum() > MAX_TRANSLATED) {
            throw new IllegalArgumentException("is too costly to match; put lengths in minLength and maxLength.");
        }
        // With a stand-in for what it lacks, RE2 checks the syntax of any pattern.
        Pattern pattern =
                re2(String.join("", tokens.stream().map(LinearPattern::forRe2).toList()));
        if (needsAutomaton(tokens)) {
            return Automaton.of(tokens)::find;
        }
        return value -> {
            Budget.spend(1 + (long) value.length() * pattern.programSize() / STATES_PER_STEP);
            return pattern.matcher(value).find();
        };
    }

    /** An estimate for the compiled pattern. A few characters can take a megabyte. */
    static long heapBytes(String written) {
        List<String> tokens = PatternTokens.of(written);
        long bytes = PATTERN_BYTES + (long) (expandedSize(tokens) * STATE_BYTES);
        for (String token : tokens) {
            bytes += token.contains("\\p") || token.contains("\\P") ? UNICODE_CLASS_BYTES : token.length();
        }
        return needsAutomaton(tokens) ? 2 * bytes + (long) tokens.size() * PATTERN_BYTES : bytes;
    }

    private static boolean needsAutomaton(List<String> tokens) {
        return tokens.stream().anyMatch(token -> !forRe2(token).equals(token));
    }

    private static String forRe2(String token) {
        int[] counts = PatternTokens.counts(token);
        boolean large = largest(counts) > MAX_RE2_COUNT && (counts[1] < 0 || counts[0] <= counts[1]);
        return PatternTokens.isLookaround(token) ? "(?:" : large ? "{2}" : token;
    }

    private static int largest(int[] counts) {
        return Arrays.stream(counts).max().orElse(0);
    }

    private static Pattern re2(String pattern) {
        try {
            return Pattern.compile(pattern);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "RE2 cannot take (%s at %s). Backreferences, atomic groups and possessive counts are not supported."
                            .formatted(e.getDescription(), Refusal.quote(e.getPattern())),
                    e);
        }
    }

    /** Counted repeats are written out in full, so nested ones could fill the heap. */
    private static double expandedSize(List<String> tokens) {
        Deque<Double> enclosing = new ArrayDeque<>();
        double size = 0;
        double last = 0;
        for (String token : tokens) {
            int[] counts = PatternTokens.counts(token);
            if (token.startsWith("(") && !PatternTokens.isFlags(token)) {
                enclosing.push(size);
                size = 0;
            } else if (token.equals(")") && !enclosing.isEmpty()) {
                last = Math.max(1, size);
                size = enclosing.pop() + last;
            } else if (counts.length > 0) {
                double count = Math.max(1, largest(counts));
                size += last * (count - 1);
                last *= count;
            } else {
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
