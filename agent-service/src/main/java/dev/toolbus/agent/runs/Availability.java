package dev.toolbus.agent.runs;

import dev.toolbus.agent.bus.KafkaWatch;
import dev.toolbus.agent.engine.cluster.Lease;
import dev.toolbus.agent.engine.cluster.Replica;
import dev.toolbus.agent.store.Outages;
import dev.toolbus.agent.validation.Refusal;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Whether this replica can take a request now. It is also the readiness check. */
@Default
@Readiness
@Singleton
public class Availability implements HealthCheck {
    private final Replica replica;
    private final Lease lease;
    private final KafkaWatch kafka;

    Availability(Replica replica, Lease lease, KafkaWatch kafka) {
        this.replica = replica;
        this.lease = lease;
        this.kafka = kafka;
    }

    void report(@Observes StartupEvent startup, MeterRegistry metrics) {
        Gauge.builder("toolbus.replica.ready", () -> obstacle().isEmpty() ? 1 : 0)
                .register(metrics);
    }

    /** A quick refusal, rather than a wait, while nothing can be stored. */
    void requireStorage() {
        if (!lease.isValid()) {
            throw Outages.database();
        }
    }

    void requireReady() {
        obstacle().ifPresent(why -> {
            throw Refusal.unavailable(why + " Try again shortly.");
        });
    }

    @Override
    public HealthCheckResponse call() {
        Optional<String> obstacle = obstacle();
        var response = HealthCheckResponse.named("runs").status(obstacle.isEmpty());
        obstacle.ifPresent(why -> response.withData("reason", why));
        return response.build();
    }

    Optional<String> obstacle() {
        if (replica.isDraining()) {
            return Optional.of("This replica is stopping.");
        }
        return lease.isValid() ? kafka.obstacle() : Optional.of("PostgreSQL cannot be reached.");
    }
}
