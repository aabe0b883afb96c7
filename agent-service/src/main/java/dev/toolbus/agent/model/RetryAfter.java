package dev.toolbus.agent.model;

import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How long a provider asks us to wait. Null when it does not say, or not legibly. */
final class RetryAfter {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,12}(?:\\.\\d{1,12})?");
    private static final Pattern GEMINI = Pattern.compile("retryDelay[\\\\\": ]{1,8}(" + NUMBER + ")s");

    private static final Pattern OPENAI = Pattern.compile("try again in (" + NUMBER + ")(m?)s\\b");

    private RetryAfter() {}

    /** From {@code Retry-After-Ms}, or else {@code Retry-After} as seconds or a date. */
    static @Nullable Duration inHeaders(@Nullable String millis, @Nullable String after, Instant now) {
        if (millis != null && NUMBER.matcher(millis).matches()) {
            return scaled(millis, 1);
        }
        if (after == null) {
            return null;
        }
        if (NUMBER.matcher(after).matches()) {
            return scaled(after, 1000);
        }
        try {
            Instant until = DateTimeFormatter.RFC_1123_DATE_TIME.parse(after, Instant::from);
            return until.isAfter(now) ? Duration.between(now, until) : Duration.ZERO;
        } catch (DateTimeParseException illegible) {
            return null;
        }
    }

    static @Nullable Duration inBody(String body) {
        Matcher delay = GEMINI.matcher(body);
        if (delay.find()) {
            return scaled(delay.group(1), 1000);
        }
        // An error inside a stream has no headers.
        Matcher said = OPENAI.matcher(body);
        return said.find() ? scaled(said.group(1), said.group(2).isEmpty() ? 1000 : 1) : null;
    }

    private static Duration scaled(String number, int millisEach) {
        return Duration.ofMillis((long) Math.ceil(Double.parseDouble(number) * millisEach));
    }
}
