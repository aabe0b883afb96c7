package dev.toolbus.agent.validation;

import java.math.BigDecimal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Limits on a request's fields. A field that is absent is within them. */
public final class Bounds {
    private static final BigDecimal MAX_AMOUNT = BigDecimal.valueOf(1_000_000_000_000L);
    private static final int MAX_DECIMALS = 20;

    private Bounds() {}

    /** A price, which may be 0. */
    public static void amount(String field, @Nullable BigDecimal value) {
        if (value != null
                && (value.signum() < 0 || value.compareTo(MAX_AMOUNT) > 0 || Math.abs(value.scale()) > MAX_DECIMALS)) {
            throw Refusal.invalid(
                    field,
                    "%s is %s; give an amount from 0 to %s, with at most %d decimals."
                            .formatted(field, Refusal.quote(value.toString()), MAX_AMOUNT, MAX_DECIMALS));
        }
    }

    /** An amount of money that must allow something. */
    public static void budget(String field, @Nullable BigDecimal value) {
        if (value != null && value.signum() <= 0) {
            throw Refusal.invalid(
                    field,
                    "%s is %s; give an amount above 0, or leave it out."
                            .formatted(field, Refusal.quote(value.toString())));
        }
        amount(field, value);
    }

    public static void range(String field, @Nullable Number value, long least, long most) {
        if (value != null && (value.longValue() < least || value.longValue() > most)) {
            String allowed = most == Long.MAX_VALUE ? "of " + least + " or more" : "from " + least + " to " + most;
            throw Refusal.invalid(field, "%s is %s; give a number %s.".formatted(field, value, allowed));
        }
    }

    public static void length(String field, @Nullable String text, int most) {
        if (text != null && text.length() > most) {
            throw Refusal.invalid(
                    field, "%s has %d characters; shorten it to %d.".formatted(field, text.length(), most));
        }
    }

    public static void count(String field, @Nullable Collection<?> items, int most) {
        if (items != null && items.size() > most) {
            throw Refusal.invalid(field, "%s has %d entries; keep at most %d.".formatted(field, items.size(), most));
        }
    }
}
