package dev.toolbus.agent.paging;

import dev.toolbus.agent.validation.Refusal;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which part of a list is asked for. {@code cursor} is the {@code next_cursor} of the page before. */
public record Slice(int limit, @Nullable String cursor) {
    public static final int DEFAULT_LIMIT = 100;
    public static final int MAX_LIMIT = 1000;

    public Slice {
        if (limit < 1 || limit > MAX_LIMIT) {
            throw Refusal.invalid("limit", "limit is %d; give a number from 1 to %d.".formatted(limit, MAX_LIMIT));
        }
    }

    /** The items after the cursor, in the order of their unique {@code key}. */
    public <T> Page<T> of(Stream<T> all, Function<T, String> key) {
        return page(
                all.filter(item -> cursor == null || key.apply(item).compareTo(cursor) > 0)
                        .sorted(Comparator.comparing(key))
                        .limit(limit + 1L)
                        .toList(),
                key);
    }

    /** {@code fetched} has one item more than the limit if there is another page. */
    public <T> Page<T> page(List<T> fetched, Function<T, String> key) {
        return fetched.size() <= limit
                ? new Page<>(fetched, null)
                : new Page<>(fetched.subList(0, limit), key.apply(fetched.get(limit - 1)));
    }

    /** The cursor of a list that is numbered and runs newest first. */
    public long before() {
        try {
            return cursor == null ? Long.MAX_VALUE : Long.parseLong(cursor);
        } catch (NumberFormatException e) {
            throw foreignCursor();
        }
    }

    /** The cursor of a list that is numbered from 1 and runs oldest first. */
    public int after() {
        long number = cursor == null ? 0 : before();
        if (number < 0 || number > Integer.MAX_VALUE) {
            throw foreignCursor();
        }
        return (int) number;
    }

    public Refusal foreignCursor() {
        return Refusal.invalid(
                "cursor",
                "cursor %s is not from this list; pass a next_cursor as it came."
                        .formatted(Refusal.quote(String.valueOf(cursor))));
    }
}
