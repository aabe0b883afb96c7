package dev.toolbus.agent.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class AllowanceTest {
    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    private final Allowance allowance = new Allowance(0);

    @Test
    void admitsAMinutesRequestsAtOnceAndThenOneAsEachDrains() {
        for (int i = 0; i < 6; i++) {
            assertThat(allowance.take(6, 0)).isZero();
        }

        assertThat(allowance.take(6, 0)).hasSeconds(10);
        assertThat(allowance.take(6, 5 * SECOND)).hasSeconds(5);
        assertThat(allowance.take(6, 10 * SECOND)).isZero();
        assertThat(allowance.take(6, 10 * SECOND)).hasSeconds(10);
    }

    @Test
    void countsWhatOtherReplicasAdmitted() {
        allowance.charge(6, 6, 0);

        assertThat(allowance.take(6, 0)).hasSeconds(10);
    }

    @Test
    void aLoweredLimitLocksOutForAMinuteAtMost() {
        allowance.charge(10_000, 10_000, 0);

        assertThat(allowance.take(2, 0)).hasMinutes(1);
    }
}
