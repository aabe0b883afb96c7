package dev.toolbus.agent.loop.journal;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The JSON that every release and every SDK reads back once it is written. A parser's limits apply to the text that it
 * is given, and a number can grow when it is written again, so having been parsed once proves nothing.
 */
public final class StorableJson {
    public static final int MAX_KEY_BYTES = 50_000;
    public static final int MAX_NUMBER_DIGITS = 1000;
    public static final int MAX_DEPTH = 200;
    private static final int MAX_EXPONENT = 999_999_999;

    private StorableJson() {}

    /** What is past a limit, in words that follow "it has". */
    public static Optional<String> fault(@Nullable JsonNode json) {
        return Optional.ofNullable(json == null ? null : fault(json, MAX_DEPTH));
    }

    private static @Nullable String fault(JsonNode json, int depthLeft) {
        if (json.isBigDecimal() || json.isBigInteger()) {
            return numberFault(json.decimalValue());
        }
        if (!json.isContainerNode()) {
            return null;
        }
        if (depthLeft == 0) {
            return "values nested more than %d deep".formatted(MAX_DEPTH);
        }
        for (Map.Entry<String, JsonNode> field : json.properties()) {
            String key = field.getKey();
            if (key.length() * 3 > MAX_KEY_BYTES && bytesAsWritten(key) > MAX_KEY_BYTES) {
                return "a key of %d characters, where the limit is %d bytes".formatted(key.length(), MAX_KEY_BYTES);
            }
            if (hasLoneSurrogate(key)) {
                return "a key with half of a surrogate pair";
            }
        }
        for (JsonNode child : json) {
            String fault = fault(child, depthLeft - 1);
            if (fault != null) {
                return fault;
            }
        }
        return null;
    }

    /** JSON can escape one, but UTF-8 cannot hold it. */
    public static boolean hasLoneSurrogate(String text) {
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            if (isLoneSurrogate(text.codePointAt(i))) {
                return true;
            }
        }
        return false;
    }

    public static boolean isLoneSurrogate(int codePoint) {
        return codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
    }

    /** Each half of a surrogate pair is written as an escape, which some parsers count as three bytes. */
    private static int bytesAsWritten(String key) {
        return key.chars().map(c -> c < 0x80 ? 1 : c < 0x800 ? 2 : 3).sum();
    }

    private static @Nullable String numberFault(BigDecimal number) {
        if (Math.abs((long) number.precision() - number.scale()) > MAX_EXPONENT) {
            return "a number whose exponent is past %d".formatted(MAX_EXPONENT);
        }
        long digits = number.precision() < MAX_NUMBER_DIGITS / 2
                ? 0
                : number.toString().chars().filter(Character::isDigit).count();
        return digits > MAX_NUMBER_DIGITS
                ? "a number of %d digits with its exponent, where the limit is %d".formatted(digits, MAX_NUMBER_DIGITS)
                : null;
    }
}
