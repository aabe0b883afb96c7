package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Sql;
import dev.toolbus.e2e.harness.Stack;
import dev.toolbus.e2e.harness.ToolProcess;
import dev.toolbus.e2e.harness.Unchecked;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Orchestrators of any release, which the test starts and stops, on a stack's Kafka and an empty database. */
final class Cluster implements AutoCloseable {
    private static final String STACKS_OWN = "agent-service-0";

    private final Stack stack = Stack.start("--tools", "none");
    private final String token = stack.api().token();
    private final URI database =
            URI.create(stack.local().path("database").asText()).resolve("/two_releases");
    private final List<ToolProcess> started = new ArrayList<>();
    private final List<ToolProcess> serving = new CopyOnWriteArrayList<>();

    Cluster() {
        stack.query("create database two_releases");
        // It would take a share of the results, and the stack would start it again if it were stopped.
        stack.pause(STACKS_OWN);
    }

    Stack stack() {
        return stack;
    }

    /** Returns at once. The replica gets no requests until it is admitted. */
    ToolProcess start(Path module, Map<String, String> settings) {
        Map<String, String> environment = new HashMap<>(Sql.environment(database));
        environment.put("TOOLBUS_ADMIN_TOKEN", token);
        environment.putAll(settings);
        ToolProcess replica = new ToolProcess(stack, ToolProcess.quarkus(module.toString()), "", environment);
        started.add(replica);
        return replica;
    }

    ToolProcess admit(ToolProcess replica) {
        serving.add(replica.awaitReady());
        return replica;
    }

    void kill(ToolProcess replica) {
        serving.remove(replica);
        replica.kill();
    }

    /** SIGTERM, and waits for the drain. */
    void stop(ToolProcess replica) {
        serving.remove(replica);
        replica.close();
    }

    Api api(ToolProcess replica) {
        return new Api(replica.url(), token);
    }

    /** As through a load balancer: to the replica whose turn it is, and to the next while that one is away. */
    JsonNode send(int turn, String method, String path, JsonNode body, String idempotencyKey) {
        AtomicInteger next = new AtomicInteger(turn);
        Api.Reply reply = eventually()
                .ignoreException(UncheckedIOException.class)
                .until(
                        () -> {
                            List<ToolProcess> now = List.copyOf(serving);
                            return api(now.get(Math.floorMod(next.getAndIncrement(), now.size())))
                                    .with("Idempotency-Key", idempotencyKey)
                                    .send(method, path, body);
                        },
                        answer -> answer.status() != 503);
        if (reply.status() >= 300) {
            throw new AssertionError("%s %s: %d %s".formatted(method, path, reply.status(), reply.text()));
        }
        return reply.json();
    }

    /** The first column of each row. */
    List<String> query(String sql) {
        return Unchecked.get(() -> {
            try (Connection connection = Sql.source(database).getConnection()) {
                return Sql.rows(connection, sql).stream().map(row -> row.get(0)).toList();
            }
        });
    }

    @Override
    public void close() {
        started.forEach(ToolProcess::kill);
        stack.resume(STACKS_OWN);
        stack.close();
    }
}
