package dev.toolbus.e2e.faults;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.e2e.harness.Json;
import dev.toolbus.e2e.harness.Processes;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Strikes in waves: customers arrive, and while their runs are under way one fault hits the platform and one a tool.
 */
final class Faults {
    /** Longer than a replica's lease and a consumer's session. */
    private static final Duration PAUSE = Duration.ofSeconds(7);

    private static final int REDELIVERED = 100;

    private static final String FAILOVER = "fail over postgres";
    private static final List<String> ON_PLATFORM = List.of(
            "kill orchestrator",
            "kill postgres",
            "pause orchestrator",
            "kill kafka",
            "kill orchestrator",
            "pause postgres",
            "stop orchestrator",
            "pause kafka");
    private static final List<String> ON_TOOLS =
            List.of("kill tool", "redeliver calls", "pause tool", "kill tool", "stop tool");

    private final Map<String, Integer> struck = Collections.synchronizedMap(new TreeMap<>());
    private final Platform platform;
    private final Stack stack;
    private final Tools tools;
    private final Random dice;

    Faults(Platform platform, Tools tools, long seed) {
        this.platform = platform;
        this.stack = platform.stack();
        this.tools = tools;
        this.dice = new Random(seed);
    }

    void strike(int faults, Customers customers, int runs) {
        int waves = faults / 2;
        for (int wave = 0; wave < waves; wave++) {
            List<CompletableFuture<Void>> arrivals = IntStream.range(runs * wave / waves, runs * (wave + 1) / waves)
                    .mapToObj(customers::arrive)
                    .toList();
            String onPlatform = wave == waves / 2 && platform instanceof ClusteredPlatform
                    ? FAILOVER
                    : ON_PLATFORM.get(wave % ON_PLATFORM.size());
            String onTool = ON_TOOLS.get(wave % ON_TOOLS.size());
            String replica = "agent-service-" + dice.nextInt(2);
            String instance = Tools.INSTANCES.get(dice.nextInt(Tools.INSTANCES.size()));
            arrivals.get(arrivals.size() / 4 + dice.nextInt(arrivals.size() / 2))
                    .join();

            List<CompletableFuture<Void>> all = new ArrayList<>(arrivals);
            all.add(CompletableFuture.runAsync(() -> hitTool(onTool, instance), task -> new Thread(task).start()));
            hitPlatform(onPlatform, replica);
            all.forEach(CompletableFuture::join);
            List.of("agent-service-0", "agent-service-1").forEach(stack::awaitReady);
        }
    }

    Map<String, Integer> struck() {
        return struck;
    }

    /** Publishes a service's latest calls again, as Kafka may. */
    void redeliver(String service, boolean withNewDeadlines) {
        String topic = "toolbus.calls." + service;
        List<ConsumerRecord<String, String>> calls = new ArrayList<>(Topic.records(stack, topic));
        calls.sort((one, other) -> Long.compare(other.timestamp(), one.timestamp()));
        try (RawWorker publisher = new RawWorker(stack)) {
            for (ConsumerRecord<String, String> record : calls.subList(0, Math.min(REDELIVERED, calls.size()))) {
                ObjectNode call = (ObjectNode) Json.parse(record.value());
                if (withNewDeadlines) {
                    call.put("deadline", Instant.now().plusSeconds(300).toString());
                }
                publisher.publish(topic, record.key(), call.toString());
            }
        }
    }

    private void hitPlatform(String fault, String replica) {
        struck.merge(fault, 1, Integer::sum);
        String process = fault.endsWith("orchestrator") ? replica : fault.substring(fault.indexOf(' ') + 1);
        if (fault.equals(FAILOVER) && platform instanceof ClusteredPlatform cluster) {
            cluster.failOver();
        } else if (fault.startsWith("kill")) {
            platform.kill(process);
        } else if (fault.startsWith("stop")) {
            stack.terminate(process);
        } else {
            platform.pause(process, Faults::outlastTheLeases);
        }
    }

    private void hitTool(String fault, String instance) {
        struck.merge(fault, 1, Integer::sum);
        switch (fault) {
            case "redeliver calls" -> List.of("orders", Tools.LEDGER).forEach(service -> redeliver(service, false));
            case "pause tool" -> {
                Processes.signal("STOP", tools.get(instance).pid());
                outlastTheLeases();
                Processes.signal("CONT", tools.get(instance).pid());
            }
            case "kill tool" -> {
                tools.get(instance).kill();
                restart(instance);
            }
            default -> {
                tools.get(instance).close();
                restart(instance);
            }
        }
    }

    /** The pizzeria does not start while its database is away, so it is started again, as a supervisor would. */
    private void restart(String instance) {
        eventually()
                .ignoreException(AssertionError.class)
                .until(() -> tools.start(instance).awaitReady().isAlive());
    }

    private static void outlastTheLeases() {
        Instant until = Instant.now().plus(PAUSE);
        eventually().until(() -> Instant.now().isAfter(until));
    }
}
