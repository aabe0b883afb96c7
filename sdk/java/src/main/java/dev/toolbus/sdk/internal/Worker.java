package dev.toolbus.sdk.internal;

import dev.toolbus.sdk.internal.calls.CallConsumer;
import dev.toolbus.sdk.internal.orchestrator.Registration;
import dev.toolbus.sdk.internal.spi.ToolSource;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** The life of an instance: register, then consume; on shutdown drain, then leave. */
@Readiness
@Singleton
class Worker implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(Worker.class);

    private final ToolSource source;
    private final Registration registration;
    private final CallConsumer consumer;

    Worker(ToolSource source, Registration registration, CallConsumer consumer) {
        this.source = source;
        this.registration = registration;
        this.consumer = consumer;
    }

    /** Last to start and first to stop, so that no call meets an application that is half there. */
    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_AFTER) StartupEvent event) {
        // Not sooner: an instance whose definition is refused must take no call from those that were accepted.
        registration.start(consumer::start);
        source.tools().invoke(registration::offer).subscribe().with(offered -> {}, failure -> {
            LOG.error("The list of tools failed, so the service stops", failure);
            Quarkus.asyncExit(1);
        });
    }

    void stop(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) ShutdownEvent event) {
        consumer.drain();
        registration.leave();
    }

    @Override
    public HealthCheckResponse call() {
        var response = HealthCheckResponse.named("toolbus");
        return registration
                .whyNotReady()
                .or(consumer::whyNotReady)
                .map(reason -> response.down().withData("reason", reason))
                .orElseGet(response::up)
                .build();
    }
}
