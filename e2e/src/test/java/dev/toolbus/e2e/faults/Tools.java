package dev.toolbus.e2e.faults;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Sql;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A second pizzeria beside the stack's own, and two instances of a service whose unsafe tool writes to a ledger. */
final class Tools implements AutoCloseable {
    static final String LEDGER = "ledger";
    static final List<String> INSTANCES = List.of("orders-2", "ledger-1", "ledger-2");

    private final Path ledger = Command.scratch("ledger").resolve("lines");
    private final Map<String, ToolProcess> running = new ConcurrentHashMap<>();
    private final Stack stack;

    Tools(Stack stack) {
        this.stack = stack;
        INSTANCES.forEach(this::start);
        running.values().forEach(ToolProcess::awaitReady);
        eventually()
                .until(() ->
                        stack.api(1).send("GET", "/v1/services/" + LEDGER, null).status() == 200);
    }

    ToolProcess get(String instance) {
        return running.get(instance);
    }

    ToolProcess start(String instance) {
        boolean orders = instance.startsWith("orders");
        Map<String, String> environment = new HashMap<>(
                Sql.environment(URI.create(stack.local().path("database").asText())));
        environment.put("TOOLBUS_URL", stack.api(0).url() + "," + stack.api(1).url());
        // The ledger's results go to any replica, so runs also move while nothing is failing.
        environment.put("KAFKA_PARTITIONER_IGNORE_KEYS", String.valueOf(!orders));
        environment.put("CONFORMANCE_JOURNAL", ledger.toString());
        ToolProcess process = new ToolProcess(
                stack,
                ToolProcess.quarkus(orders ? "tool-orders" : "e2e/workers/java"),
                orders ? "orders" : LEDGER,
                environment);
        running.put(instance, process);
        return process;
    }

    List<String> ledgerLines() throws IOException {
        return Files.readAllLines(ledger);
    }

    @Override
    public void close() {
        running.values().forEach(ToolProcess::kill);
    }
}
