package dev.toolbus.agent.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpanIdsTest {
    @Test
    void replicasAgreeOnASpan() {
        try (SdkTracerProvider one = replica();
                SdkTracerProvider other = replica()) {
            assertThat(span(one, "run")).isEqualTo(span(other, "run"));
            assertThat(span(one, "run:call").getSpanId())
                    .isNotEqualTo(span(one, "run").getSpanId());
        }
    }

    @Test
    void aSamplerKeepsItsShareOfRunsWhoseIdsDifferLittle() {
        try (SdkTracerProvider replica = replica()) {
            long sampled = IntStream.range(0, 2000)
                    .filter(i -> span(replica, new UUID(1, i).toString()).isSampled())
                    .count();

            assertThat(sampled).isBetween(160L, 240L);
        }
    }

    private static SdkTracerProvider replica() {
        return SdkTracerProvider.builder()
                .setIdGenerator(new SpanIds())
                .setSampler(Sampler.traceIdRatioBased(0.1))
                .build();
    }

    private static SpanContext span(SdkTracerProvider replica, String subject) {
        return SpanIds.start(replica.get("test").spanBuilder("span"), subject).getSpanContext();
    }
}
