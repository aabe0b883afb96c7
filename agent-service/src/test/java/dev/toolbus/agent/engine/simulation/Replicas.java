package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;

/** The processes that are alive, with their supervisor, their load balancer and the notifications between them. */
final class Replicas {
    private final World world;
    private final Function<String, Node> launch;
    private final List<Node> nodes = new ArrayList<>();
    private int launched;

    Replicas(World world, Function<String, Node> launch) {
        this.world = world;
        this.launch = launch;
    }

    List<Node> all() {
        return nodes;
    }

    /** A process that cannot take a lease exits, and is started again. */
    void start() {
        Node node = launch.apply("node-" + ++launched);
        nodes.add(node);
        node.join().onFailure(failure -> replace(node));
    }

    void replace(Node node) {
        if (!node.scheduler.isDead()) {
            world.log("%s is gone", node);
            node.scheduler.kill();
            nodes.remove(node);
            world.after(world.between(50, 1500), this::start);
        }
    }

    Optional<Node> any() {
        List<Node> serving = serving();
        return serving.isEmpty() ? Optional.empty() : Optional.of(world.pick(serving));
    }

    /** Mostly the same for one run, as a partition's is. */
    Optional<Node> consumerOf(UUID runId) {
        List<Node> serving = serving();
        return serving.isEmpty() || world.chance(0.2)
                ? any()
                : Optional.of(serving.get(Math.floorMod(runId.hashCode(), serving.size())));
    }

    private List<Node> serving() {
        return nodes.stream().filter(Node::isServing).toList();
    }

    <T> Future<T> request(Function<Node, Future<T>> work) {
        return any().map(node -> node.call(() -> work.apply(node)))
                .orElseGet(() -> Future.failedFuture(Refusal.unavailable("No replica is serving.")));
    }

    /** Notifications are lost with their connection, and the listener catches up once it has a new one. */
    void announce(int writer, UUID runId) {
        for (Node node : nodes) {
            if (world.now() < node.deafUntil) {
                continue;
            }
            if (world.fault(Occurrence.NOTIFICATION_LOST, 2, node)) {
                node.deafUntil = world.now() + world.between(300, 3000);
                node.scheduler.after(node.deafUntil - world.now(), node.replica::catchUp);
            } else {
                node.scheduler.after(world.between(1, 10), () -> node.replica.heardOfWrites(writer, List.of(runId)));
            }
        }
    }
}
