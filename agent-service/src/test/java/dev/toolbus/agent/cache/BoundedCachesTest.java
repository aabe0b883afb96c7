package dev.toolbus.agent.cache;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import dev.toolbus.agent.loop.state.Weight;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundedCachesTest {
    private final Cache<Integer, String> cache =
            BoundedCaches.<Integer, String>of(100_000, Weight::of).build();

    @Test
    void neverExceedsItsBound() {
        for (int i = 0; i < 1000; i++) {
            cache.put(i, "a".repeat(10 * i));

            assertThat(cache.asMap().values().stream().mapToLong(Weight::of).sum())
                    .isBetween(1L, 100_000L);
        }
    }

    @Test
    void keepsAnEntryThatIsLargerThanTheBoundButNoMoreThanTwo() {
        String huge = "a".repeat(1_000_000);
        cache.put(0, huge);
        assertThat(cache.getIfPresent(0)).isSameAs(huge);

        IntStream.range(1, 10).forEach(i -> cache.put(i, huge));
        assertThat(cache.estimatedSize()).isEqualTo(2);
    }
}
