package dev.toolbus.agent.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoundedMetersTest {
    @Test
    void valuesPastTheLimitShareOneMeterAndEarlierOnesKeepTheirs() {
        List<String> registered = new ArrayList<>();
        BoundedMeters<String> meters = new BoundedMeters<>(value -> {
            registered.add(value);
            return value;
        });

        for (int i = 0; i < 1000; i++) {
            meters.of("service-" + i);
        }

        assertThat(meters.of("service-0")).isEqualTo("service-0");
        assertThat(meters.of("service-999")).isEqualTo(BoundedMeters.OTHER);
        assertThat(registered).hasSize(BoundedMeters.MAX_VALUES + 1);
    }
}
