package dev.toolbus.agent.validation;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request that will not be carried out. The caller reads the message, so it names the value and the remedy. */
public final class Refusal extends RuntimeException {
    public enum Kind {
        INVALID,
        UNAUTHENTICATED,
        FORBIDDEN,
        NOT_FOUND,
        CONFLICT,
        TOO_LARGE,
        OVER_LIMIT,
        UNAVAILABLE
    }

    private static final int MAX_QUOTED = 80;

    private final Kind kind;
    private final @Nullable String field;
    private final @Nullable Duration retryAfter;

    private Refusal(Kind kind, String detail, @Nullable String field, @Nullable Duration retryAfter) {
        super(detail, null, false, false);
        this.kind = kind;
        this.field = field;
        this.retryAfter = retryAfter;
    }

    public static Refusal of(Kind kind, String detail) {
        return new Refusal(kind, detail, null, null);
    }

    /** {@code field} is a path in the request body, such as {@code tools[2].output_field}. */
    public static Refusal invalid(String field, String detail) {
        return new Refusal(Kind.INVALID, detail, field, null);
    }

    public static Refusal notFound(String detail) {
        return of(Kind.NOT_FOUND, detail);
    }

    public static Refusal conflict(String detail) {
        return of(Kind.CONFLICT, detail);
    }

    public static Refusal overLimit(String detail, Duration retryAfter) {
        return new Refusal(Kind.OVER_LIMIT, detail, null, retryAfter);
    }

    public static Refusal unavailable(String detail) {
        return new Refusal(Kind.UNAVAILABLE, detail, null, Duration.ofSeconds(2));
    }

    /** Someone else's text, made short and free of control characters so that a message or a log can name it. */
    public static String quote(String value) {
        StringBuilder quoted = new StringBuilder("'");
        value.codePoints().limit(MAX_QUOTED).forEach(c -> quoted.appendCodePoint(Character.isISOControl(c) ? '?' : c));
        return quoted.append(value.codePointCount(0, value.length()) > MAX_QUOTED ? "…'" : "'")
                .toString();
    }

    /** What the work concerns does not exist, or no longer does. */
    public static boolean isGone(Throwable failure) {
        return failure instanceof Refusal refusal && refusal.kind == Kind.NOT_FOUND;
    }

    /** There is no room for the work now. */
    public static boolean isOverLimit(Throwable failure) {
        return failure instanceof Refusal refusal && refusal.kind == Kind.OVER_LIMIT;
    }

    /** The same work may succeed later. */
    public static boolean isOutage(Throwable failure) {
        return failure instanceof Refusal refusal && refusal.kind == Kind.UNAVAILABLE;
    }

    public Kind kind() {
        return kind;
    }

    public Optional<String> field() {
        return Optional.ofNullable(field);
    }

    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}
