package dev.toolbus.sdk.internal.calls;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** A span for each call, in the trace of its run. Arguments and outputs are never recorded. */
@Singleton
class CallTraces {
    static final String TRACEPARENT = "traceparent";

    private static final TextMapGetter<Delivery> HEADERS = new TextMapGetter<>() {
        @Override
        public Iterable<String> keys(Delivery delivery) {
            return List.copyOf(W3CTraceContextPropagator.getInstance().fields());
        }

        @Override
        public @Nullable String get(@Nullable Delivery delivery, String key) {
            return delivery == null ? null : delivery.header(key);
        }
    };

    private final @Nullable Tracer tracer;

    CallTraces(OpenTelemetry telemetry, @ConfigProperty(name = "quarkus.otel.sdk.disabled") boolean disabled) {
        this.tracer = disabled ? null : telemetry.getTracer("dev.toolbus.sdk");
    }

    Span start(Delivery delivery, String tool) {
        if (tracer == null) {
            return Span.getInvalid();
        }
        return tracer.spanBuilder("execute_tool " + tool)
                .setParent(W3CTraceContextPropagator.getInstance().extract(Context.root(), delivery, HEADERS))
                .setSpanKind(SpanKind.CONSUMER)
                .setAttribute("gen_ai.operation.name", "execute_tool")
                .setAttribute("gen_ai.tool.name", tool)
                .setAttribute("gen_ai.tool.call.id", delivery.call().toolCallId())
                .setAttribute("toolbus.run.id", delivery.call().runId())
                .startSpan();
    }

    /** The error type is empty for a success. */
    void end(Span span, String errorType) {
        if (!errorType.isEmpty()) {
            span.setAttribute("error.type", errorType).setStatus(StatusCode.ERROR);
        }
        span.end();
    }

    /** For the result. With tracing off the call's own header goes back, so that the run's trace stays whole. */
    @Nullable
    String traceparent(Span span, Delivery delivery) {
        SpanContext context = span.getSpanContext();
        return context.isValid()
                ? "00-" + context.getTraceId() + "-" + context.getSpanId() + "-"
                        + context.getTraceFlags().asHex()
                : delivery.header(TRACEPARENT);
    }
}
