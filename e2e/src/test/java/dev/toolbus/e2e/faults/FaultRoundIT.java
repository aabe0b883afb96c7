package dev.toolbus.e2e.faults;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Isolated;

/** Places orders while everything is killed and paused, then audits. docs/reliability.md has the long round. */
@Isolated
class FaultRoundIT {
    private static final int RUNS = Integer.getInteger("faults.runs", 300);
    private static final int FAULTS = Integer.getInteger("faults.count", 8);
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final boolean CLUSTER = Boolean.getBoolean("faults.cluster");

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void noRunIsLostAndNothingHappensTwice() throws Exception {
        try (Platform platform = CLUSTER ? new ClusteredPlatform(SEED) : LocalPlatform.start();
                Tools tools = new Tools(platform.stack());
                Customers customers = new Customers(platform.stack(), SEED)) {
            Stack stack = platform.stack();
            long began = System.nanoTime();
            Faults faults = new Faults(platform, tools, SEED);
            faults.strike(FAULTS, customers, RUNS);
            Audit audit = new Audit(stack, tools, customers);
            audit.awaitQuiet();

            List<String> findings = audit.findings();

            System.out.printf(
                    "Fault round, seed %d, %d s%n  faults: %s%n  %s%n",
                    SEED, (System.nanoTime() - began) / 1_000_000_000, faults.struck(), audit.summary());
            assertThat(findings).isEmpty();
            assertThat(customers.accepted()).hasSize(RUNS);
            assertThat(audit.reportedOrders()).isGreaterThan(RUNS / 2);
            theAuditNoticesWhenTheIdempotencyCheckIsGone(stack, faults, audit);
        }
    }

    /** With the stored keys changed, the pizzeria no longer recognises a call that it has had. */
    private static void theAuditNoticesWhenTheIdempotencyCheckIsGone(Stack stack, Faults faults, Audit audit) {
        stack.query("update orders.orders set idempotency_key = 'forgotten ' || id returning id");
        faults.redeliver("orders", true);
        eventually().until(() -> !audit.ordersPlacedTwice().isEmpty());
    }
}
