package dev.toolbus.sdk.internal.calls;

import dev.toolbus.sdk.internal.spi.Invocation;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.quarkus.arc.Arc;
import io.quarkus.arc.InjectableContext.ContextState;
import io.quarkus.arc.ManagedContext;
import io.quarkus.opentelemetry.runtime.QuarkusContextStorage;
import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/** Runs a tool's code as Quarkus would run a request's: with a request scope, the span current and the ids in the log. */
@Singleton
class Invoker {
    /** Told once how the code ended. */
    interface Ending {
        void with(@Nullable Object output, @Nullable Throwable failure);
    }

    private final Context eventLoop;
    private final ManagedContext requestScope = Arc.container().requestContext();
    private final CallThreads threads;

    Invoker(Vertx vertx, CallThreads threads) {
        this.eventLoop = vertx.getOrCreateContext();
        this.threads = threads;
    }

    /** Only a {@code stoppable} call is interrupted past its deadline: any other might be left half done. */
    void invoke(Invocation invocation, Delivery delivery, Span span, boolean stoppable, Ending ending) {
        if (invocation instanceof Invocation.Blocking blocking) {
            threads.start(() -> runBlocking(blocking, delivery, span, stoppable, ending));
        } else if (invocation instanceof Invocation.Async async) {
            Context own = VertxContext.createNewDuplicatedContext(eventLoop);
            VertxContextSafetyToggle.setContextSafe(own, true);
            own.runOnContext(ignored -> runAsync(async, own, delivery, span, stoppable, ending));
        }
    }

    void later(Runnable action) {
        eventLoop.runOnContext(ignored -> action.run());
    }

    private void runBlocking(Invocation.Blocking call, Delivery delivery, Span span, boolean stoppable, Ending ending) {
        Object output = null;
        Throwable failure = null;
        identifyInLog(delivery);
        ContextState request = requestScope.activate();
        delivery.onAbandon(stoppable ? Thread.currentThread()::interrupt : null);
        try (Scope ignored = span.getSpanContext().isValid() ? span.makeCurrent() : Scope.noop()) {
            output = call.work().call();
        } catch (Throwable thrown) {
            failure = thrown;
        }
        delivery.onAbandon(null);
        Thread.interrupted();
        try {
            ending.with(output, failure);
        } finally {
            requestScope.destroy(request);
            requestScope.deactivate();
            MDC.clear();
        }
    }

    private void runAsync(
            Invocation.Async call, Context own, Delivery delivery, Span span, boolean stoppable, Ending ending) {
        // All three live in the duplicated context, and go when it does.
        identifyInLog(delivery);
        ContextState request = requestScope.activate();
        if (span.getSpanContext().isValid()) {
            QuarkusContextStorage.INSTANCE.attach(
                    own, io.opentelemetry.context.Context.root().with(span));
        }
        AtomicBoolean ended = new AtomicBoolean();
        Ending once = (output, failure) -> {
            if (ended.compareAndSet(false, true)) {
                ending.with(output, failure);
                requestScope.destroy(request);
            }
        };
        Cancellable running = Uni.createFrom()
                .<Object>deferred(call.work())
                .subscribe()
                .with(output -> once.with(output, null), failure -> once.with(null, failure));
        if (stoppable) {
            delivery.onAbandon(() -> own.runOnContext(ignored -> {
                running.cancel();
                once.with(null, new CancellationException("cancelled"));
            }));
        }
    }

    private static void identifyInLog(Delivery delivery) {
        MDC.put("run_id", delivery.call().runId());
        MDC.put("tool_call_id", delivery.printableCallId());
    }
}
