package dev.toolbus.sdk.internal.calls;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** Every label is a registered tool's name or one of a few constants, never text from a call. */
@Singleton
class CallMetrics {
    private static final Duration[] BUCKETS = LongStream.of(
                    1, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 120_000, 600_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** Why a delivery got no result from this instance. */
    enum Drop {
        EXPIRED,
        UNREADABLE,
        CLAIM_DENIED,
        CLAIM_FAILED,
        UNDELIVERABLE;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private record Outcome(String tool, String errorType) {}

    private final MeterRegistry registry;
    private final Map<Outcome, Timer> durations = new ConcurrentHashMap<>();
    private final Map<String, Timer> waits = new ConcurrentHashMap<>();

    CallMetrics(MeterRegistry registry) {
        this.registry = registry;
        // A counter that starts at zero lets an alert see its first increase.
        for (Drop drop : Drop.values()) {
            drops(drop);
        }
    }

    void watch(Backlog backlog) {
        Gauge.builder("toolbus.worker.backlog", backlog, Backlog::size).register(registry);
    }

    void waited(String tool, long millis) {
        waits.computeIfAbsent(tool, name -> timer("toolbus.worker.queue.wait", Tags.of("gen_ai.tool.name", name)))
                .record(Math.max(0, millis), TimeUnit.MILLISECONDS);
    }

    /** The error type is empty for a success. */
    void handled(String tool, String errorType, long nanos) {
        durations
                .computeIfAbsent(
                        new Outcome(tool, errorType),
                        outcome -> timer(
                                "gen_ai.client.operation.duration",
                                Tags.of("gen_ai.operation.name", "execute_tool")
                                        .and("gen_ai.tool.name", tool)
                                        .and("error.type", errorType)))
                .record(nanos, TimeUnit.NANOSECONDS);
    }

    void dropped(Drop reason) {
        drops(reason).increment();
    }

    private Counter drops(Drop reason) {
        return registry.counter("toolbus.worker.dropped", "reason", reason.label());
    }

    private Timer timer(String name, Tags tags) {
        return Timer.builder(name).tags(tags).serviceLevelObjectives(BUCKETS).register(registry);
    }
}
