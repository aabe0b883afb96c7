package dev.toolbus.agent.validation;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Limits on a request's fields. A field that is absent is within them. */
public final class Bounds {
    private Bounds() {}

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
