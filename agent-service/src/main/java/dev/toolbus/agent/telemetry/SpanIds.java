package dev.toolbus.agent.telemetry;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanId;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.sdk.trace.IdGenerator;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.UUID;

/** Derives a span's ids from what it stands for, so that every replica gives it the same. Others' spans are random. */
@Singleton
class SpanIds implements IdGenerator {
    private static final ThreadLocal<String> SUBJECT = new ThreadLocal<>();

    static Span start(SpanBuilder span, String subject) {
        SUBJECT.set(subject);
        try {
            return span.startSpan();
        } finally {
            SUBJECT.remove();
        }
    }

    @Override
    public String generateSpanId() {
        String subject = SUBJECT.get();
        return subject == null
                ? IdGenerator.random().generateSpanId()
                : SpanId.fromLong(hash("span " + subject).getMostSignificantBits());
    }

    /** A sampler reads the lower half as a random number, so that half must not begin with a UUID's fixed bits. */
    @Override
    public String generateTraceId() {
        String subject = SUBJECT.get();
        if (subject == null) {
            return IdGenerator.random().generateTraceId();
        }
        UUID hash = hash(subject);
        return TraceId.fromLongs(hash.getLeastSignificantBits(), hash.getMostSignificantBits());
    }

    private static UUID hash(String subject) {
        return UUID.nameUUIDFromBytes(subject.getBytes(StandardCharsets.UTF_8));
    }
}
