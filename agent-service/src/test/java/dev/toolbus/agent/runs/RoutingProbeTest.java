package dev.toolbus.agent.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.microprofile.health.HealthCheckResponse.Status.DOWN;
import static org.eclipse.microprofile.health.HealthCheckResponse.Status.UP;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RoutingProbeTest {
    private boolean stopping;
    private Optional<String> obstacle = Optional.empty();
    private final RoutingProbe probe = new RoutingProbe(() -> stopping, () -> obstacle);

    @Test
    void aReplicaThatHasNeverBeenReadyGetsNoRequests() {
        obstacle = Optional.of("Kafka cannot be reached.");

        assertThat(probe.call().getStatus()).isEqualTo(DOWN);
        assertThat(probe.call().getData()).contains(Map.of("reason", "Kafka cannot be reached."));
    }

    @Test
    void onlyItsOwnStopTakesAReplicaOutAgain() {
        assertThat(probe.call().getStatus()).isEqualTo(UP);

        obstacle = Optional.of("Kafka cannot be reached.");
        assertThat(probe.call().getStatus()).isEqualTo(UP);

        stopping = true;
        obstacle = Optional.of("This replica is stopping.");
        assertThat(probe.call().getStatus()).isEqualTo(DOWN);
    }
}
