package dev.toolbus.agent.cache;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.function.ToLongFunction;

/** Caches that are bounded by the estimated bytes of their entries. */
public final class BoundedCaches {
    /** Caffeine's own node, with its references. */
    private static final int ENTRY_BYTES = 160;

    private BoundedCaches() {}

    /** Never call it from a static initialiser: a native image would keep the heap size of its build. */
    public static long heapDividedBy(int divisor) {
        return Runtime.getRuntime().maxMemory() / divisor;
    }

    /**
     * No entry counts as more than half of the bound, because one that could never be kept would be made again for
     * each use. Eviction is done by the thread that adds an entry, so it cannot fall behind.
     */
    public static <K, V> Caffeine<K, V> of(long maxBytes, ToLongFunction<V> bytes) {
        long heaviest = Math.min(maxBytes / 2, Integer.MAX_VALUE);
        return Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(maxBytes)
                .weigher((K key, V value) -> (int) Math.min(ENTRY_BYTES + bytes.applyAsLong(value), heaviest));
    }
}
