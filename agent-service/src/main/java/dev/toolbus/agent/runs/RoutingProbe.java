package dev.toolbus.agent.runs;

import dev.toolbus.agent.engine.cluster.Replica;
import io.smallrye.health.api.HealthGroup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/**
 * Whether a load balancer should send requests here: from when the replica is first found ready until it stops. An
 * outage of Kafka or PostgreSQL hits every replica, so taking them out would only turn each 503, and each read that
 * still works, into a refused connection. Waiting for the first readiness halts a rollout with wrong settings.
 */
@Singleton
@HealthGroup("routing")
class RoutingProbe implements HealthCheck {
    private final BooleanSupplier stopping;
    private final Supplier<Optional<String>> obstacle;
    private volatile boolean wasReady;

    @Inject
    RoutingProbe(Replica replica, Availability availability) {
        this(replica::isDraining, availability::obstacle);
    }

    RoutingProbe(BooleanSupplier stopping, Supplier<Optional<String>> obstacle) {
        this.stopping = stopping;
        this.obstacle = obstacle;
    }

    @Override
    public HealthCheckResponse call() {
        Optional<String> reason = wasReady && !stopping.getAsBoolean() ? Optional.empty() : obstacle.get();
        if (reason.isEmpty()) {
            wasReady = true;
        }
        var response = HealthCheckResponse.named("routing").status(reason.isEmpty());
        reason.ifPresent(why -> response.withData("reason", why));
        return response.build();
    }
}
