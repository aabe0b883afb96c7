package dev.toolbus.sdk.internal.calls;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.protocol.CallRecord;
import dev.toolbus.protocol.ResultRecord;
import dev.toolbus.sdk.CallContext;
import dev.toolbus.sdk.Effect;
import dev.toolbus.sdk.ToolException;
import dev.toolbus.sdk.internal.methods.ToolJson;
import dev.toolbus.sdk.internal.orchestrator.Claims;
import dev.toolbus.sdk.internal.orchestrator.Registration;
import dev.toolbus.sdk.internal.orchestrator.Release;
import dev.toolbus.sdk.internal.spi.Invocation;
import dev.toolbus.sdk.internal.spi.ServedTool;
import io.opentelemetry.api.trace.Span;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Takes one call that has a slot through binding, the claim, the tool and its result. Nothing here blocks. */
@Singleton
class CallHandler {
    private static final Logger LOG = Logger.getLogger(CallHandler.class);

    /** Told once that a delivery's offset may pass. */
    interface Done {
        void with(boolean answered);
    }

    private final Registration registration;
    private final Claims claims;
    private final Invoker invoker;
    private final ResultPublisher results;
    private final CallMetrics metrics;
    private final CallTraces traces;

    CallHandler(
            Registration registration,
            Claims claims,
            Invoker invoker,
            ResultPublisher results,
            CallMetrics metrics,
            CallTraces traces) {
        this.registration = registration;
        this.claims = claims;
        this.invoker = invoker;
        this.results = results;
        this.metrics = metrics;
        this.traces = traces;
    }

    void handle(Delivery delivery, Done done) {
        if (delivery.isExpired()) {
            metrics.dropped(CallMetrics.Drop.EXPIRED);
            // On another stack: a queue of expired calls would otherwise recurse once for each.
            invoker.later(() -> done.with(false));
        } else {
            new Attempt(delivery, registration.release(), done).start();
        }
    }

    private final class Attempt {
        private final Delivery delivery;
        private final CallRecord call;
        private final Release release;
        private final Done done;
        private final String toolLabel;
        private final Span span;
        private final long startNanos = System.nanoTime();

        Attempt(Delivery delivery, Release release, Done done) {
            this.delivery = delivery;
            this.call = delivery.call();
            this.release = release;
            this.done = done;
            this.toolLabel = release.tools().containsKey(call.tool()) ? call.tool() : "unknown";
            this.span = traces.start(delivery, toolLabel);
        }

        void start() {
            metrics.waited(toolLabel, System.currentTimeMillis() - delivery.sentAtMillis());
            ServedTool tool = release.tools().get(call.tool());
            if (tool == null) {
                refuse(ToolException.retryable(
                        "This instance of the service has no tool '%s'.".formatted(call.tool())));
                return;
            }
            Invocation invocation;
            try {
                invocation = tool.binder().bind(call.arguments(), context());
            } catch (RuntimeException e) {
                refuse(e);
                return;
            }
            if (tool.effect() == Effect.UNSAFE || "unsafe".equals(call.effect())) {
                claims.claim(call).subscribe().with(granted -> runIfGranted(granted, invocation), this::notClaimed);
            } else {
                invoker.invoke(invocation, delivery, span, tool.effect() == Effect.READ_ONLY, this::returned);
            }
        }

        private CallContext context() {
            return new CallContext(
                    Optional.ofNullable(call.user()),
                    call.team(),
                    call.idempotencyKey(),
                    call.deadline(),
                    call.runId(),
                    call.toolCallId());
        }

        /** During a rolling update, an instance of the other release may understand what this one does not. */
        private void refuse(RuntimeException reason) {
            if (reason instanceof ToolException refusal) {
                boolean retryable = refusal.isRetryable() || !release.matches(call);
                answer(ResultRecord.failure(call, String.valueOf(refusal.getMessage()), retryable), "refused");
            } else {
                returned(null, reason);
            }
        }

        private void runIfGranted(boolean granted, Invocation invocation) {
            if (granted) {
                invoker.invoke(invocation, delivery, span, false, this::returned);
            } else {
                drop(CallMetrics.Drop.CLAIM_DENIED);
            }
        }

        /** No answer is sent: another delivery may hold the claim, and a failure from here would belie its effect. */
        private void notClaimed(Throwable failure) {
            LOG.warnf("Did not run %s, because its claim failed: %s", delivery, failure.getMessage());
            drop(CallMetrics.Drop.CLAIM_FAILED);
        }

        private void returned(@Nullable Object output, @Nullable Throwable failure) {
            if (failure == null) {
                succeeded(output);
            } else if (failure instanceof ToolException told) {
                if (told.isRetryable() && told.getCause() != null) {
                    LOG.warnf("Tool %s failed in %s, because of %s", toolLabel, delivery, told.getCause());
                }
                answer(ResultRecord.failure(call, String.valueOf(told.getMessage()), told.isRetryable()), "tool_error");
            } else if (delivery.isExpired()) {
                LOG.warnf("%s ended past its deadline with %s", delivery, failure);
                drop(CallMetrics.Drop.EXPIRED);
            } else {
                LOG.errorf(failure, "Tool %s failed in %s", toolLabel, delivery);
                String message =
                        "The tool failed with an internal error. Its owners can find it in their log under run "
                                + call.runId() + ".";
                answer(ResultRecord.failure(call, message, false), "internal_error");
            }
        }

        private void succeeded(@Nullable Object output) {
            JsonNode json;
            try {
                json = ToolJson.MAPPER.valueToTree(output);
            } catch (RuntimeException | StackOverflowError e) {
                returned(null, new IllegalStateException("The tool's output cannot be written as JSON", e));
                return;
            }
            answer(ResultRecord.success(call, json), "");
        }

        private void answer(ResultRecord result, String errorType) {
            EncodedResult encoded = EncodedResult.of(call, result);
            String error = encoded.oversized() ? "oversized" : errorType;
            metrics.handled(toolLabel, error, System.nanoTime() - startNanos);
            traces.end(span, error);
            boolean retryable = result.error() != null && result.error().retryable();
            results.publish(delivery, encoded.bytes(), traces.traceparent(span, delivery), () -> done.with(!retryable));
        }

        private void drop(CallMetrics.Drop reason) {
            metrics.dropped(reason);
            traces.end(span, reason.label());
            invoker.later(() -> done.with(false));
        }
    }
}
