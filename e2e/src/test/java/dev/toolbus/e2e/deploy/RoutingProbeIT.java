package dev.toolbus.e2e.deploy;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Stack;
import org.junit.jupiter.api.Test;

class RoutingProbeIT {
    /** A group that does not exist passes too, so the status alone would prove nothing. */
    @Test
    void theRoutingProbeTakesNoTokenAndHasNoCheckButItsOwn() {
        Api anyone = Stack.shared().api().as(null);

        eventually()
                .untilAsserted(
                        () -> assertThat(anyone.get("/q/health/group/routing").findValuesAsText("name"))
                                .containsExactly("routing"));
        assertThat(anyone.send("GET", "/q/health/ready", null).json().findValuesAsText("name"))
                .contains("runs")
                .doesNotContain("routing");
    }
}
