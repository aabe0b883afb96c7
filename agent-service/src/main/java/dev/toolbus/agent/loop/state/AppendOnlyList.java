package dev.toolbus.agent.loop.state;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An immutable list whose longer versions share its array, so that a step of a run costs the same however long the run
 * is. Only a second, rival extension of one version copies.
 */
final class AppendOnlyList<T> extends AbstractList<T> implements RandomAccess {
    private static final int FIRST_CAPACITY = 8;

    private final Object[] items;
    /** How much of the array the longest version uses. */
    private final AtomicInteger used;

    private final int size;

    AppendOnlyList() {
        this(new Object[0], new AtomicInteger(), 0);
    }

    private AppendOnlyList(Object[] items, AtomicInteger used, int size) {
        this.items = items;
        this.used = used;
        this.size = size;
    }

    AppendOnlyList<T> plus(T item) {
        if (size < items.length && used.compareAndSet(size, size + 1)) {
            items[size] = item;
            return new AppendOnlyList<>(items, used, size + 1);
        }
        Object[] own = new Object[Math.max(FIRST_CAPACITY, 2 * size)];
        System.arraycopy(items, 0, own, 0, size);
        own[size] = item;
        return new AppendOnlyList<>(own, new AtomicInteger(size + 1), size + 1);
    }

    /** A view of these items and one more, which leaves the array free for the next {@link #plus}. */
    List<T> followedBy(T last) {
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                return index == size ? last : AppendOnlyList.this.get(index);
            }

            @Override
            public int size() {
                return size + 1;
            }
        };
    }

    @Override
    @SuppressWarnings("unchecked")
    public T get(int index) {
        return (T) items[Objects.checkIndex(index, size)];
    }

    @Override
    public int size() {
        return size;
    }
}
