package dev.toolbus.e2e.faults;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import dev.toolbus.e2e.harness.KafkaCluster;
import dev.toolbus.e2e.harness.PostgresPair;
import dev.toolbus.e2e.harness.Processes;
import dev.toolbus.e2e.harness.Stack;
import java.util.List;
import java.util.Random;

/** Three brokers, of which a fault hits one, and PostgreSQL with a synchronous standby. */
final class ClusteredPlatform implements Platform {
    private final KafkaCluster kafka = new KafkaCluster();
    private final PostgresPair postgres = new PostgresPair();
    private final LocalPlatform local;
    private final Random dice;

    ClusteredPlatform(long seed) {
        this.dice = new Random(seed);
        this.local = LocalPlatform.start(
                "--kafka",
                kafka.addresses(),
                "--database",
                PostgresPair.url(postgres.primaryPort(), postgres.standbyPort()));
    }

    @Override
    public Stack stack() {
        return local.stack();
    }

    @Override
    public void kill(String process) {
        switch (process) {
            case "kafka" -> kafka.restart(nextBroker());
            case "postgres" -> postgres.restartPrimary();
            default -> local.kill(process);
        }
    }

    @Override
    public void pause(String process, Runnable meanwhile) {
        switch (process) {
            case "kafka" -> pause(kafka.pid(nextBroker()), meanwhile);
            case "postgres" -> pause(postgres.primaryPid(), meanwhile);
            default -> local.pause(process, meanwhile);
        }
    }

    /** The old primary is frozen, as a lost machine is, and closes no connection until both replicas have left it. */
    void failOver() {
        String leases = "select id from orchestrator.replicas where expires_at > now() + interval '3 s'";
        Processes.signalTree("STOP", postgres.primaryPid());
        postgres.promoteStandby();
        eventually().until(() -> postgres.query(leases), List::isEmpty);
        eventually().until(() -> postgres.query(leases).size() == 2);
        postgres.killOldPrimary();
    }

    @Override
    public void close() {
        try (kafka;
                postgres) {
            local.close();
        }
    }

    /** With two brokers behind at once, no write would be accepted. */
    private int nextBroker() {
        kafka.awaitInSync();
        return dice.nextInt(KafkaCluster.BROKERS);
    }

    private static void pause(long pid, Runnable meanwhile) {
        Processes.signalTree("STOP", pid);
        meanwhile.run();
        Processes.signalTree("CONT", pid);
    }
}
