package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.commands.CallBus;
import dev.toolbus.agent.engine.results.ToolReply;
import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.Call;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Kafka: it loses, doubles, delays and so reorders records, and delivers a result again until it is acknowledged. */
final class Broker {
    /** How long a silent consumer keeps its partitions. */
    private static final int SESSION_MS = 600;

    private static final int RECHECK_MS = 50;

    /** Takes a result, and completes when its offset may be committed. */
    interface Intake {
        Future<Optional<Verdict>> take(UUID runId, ToolReply reply);
    }

    record CallKey(UUID runId, String callId) {}

    /** When a final result of a call was first acknowledged. */
    final Map<CallKey, Long> acknowledged = new HashMap<>();

    /** The records of each call whose sender was told that the broker has them. */
    final Map<CallKey, Integer> published = new HashMap<>();

    private final World world;
    private final Replicas replicas;
    private int underWay;

    Broker(World world, Replicas replicas) {
        this.world = world;
        this.replicas = replicas;
    }

    /** A record that is still in its producer is lost with the process. */
    CallBus producer(VirtualScheduler scheduler, Tools tools) {
        return new CallBus() {
            @Override
            public Future<Void> publish(RunState run, Call call, Target.Service service) {
                CallKey key = new CallKey(run.start().id(), call.id());
                tools.inspect(key, call);
                return scheduler.pause(world.between(1, 10)).compose(sent -> {
                    boolean fails = world.fault(Occurrence.PUBLISH_FAILED, 1, key);
                    if (!fails || world.chance(0.5)) {
                        carry(key, () -> tools.receive(key, call));
                    }
                    if (fails) {
                        return Future.failedFuture(Refusal.unavailable("Kafka did not answer."));
                    }
                    published.merge(key, 1, Integer::sum);
                    return scheduler.pause(1);
                });
            }

            @Override
            public @Nullable String traceParent(RunState run, Call call) {
                return null;
            }
        };
    }

    void sendResult(CallKey key, ToolReply reply) {
        carry(key, () -> {
            underWay++;
            offer(key, reply);
        });
    }

    boolean isEmpty() {
        return underWay == 0;
    }

    private void carry(CallKey key, Runnable arrive) {
        if (world.fault(Occurrence.RECORD_LOST, 1, key)) {
            return;
        }
        for (int copies = world.fault(Occurrence.RECORD_DOUBLED, 5, key) ? 2 : 1; copies > 0; copies--) {
            underWay++;
            world.after(
                    world.fault(Occurrence.RECORD_LATE, 3, key) ? world.between(100, 2500) : world.between(1, 15),
                    () -> {
                        underWay--;
                        arrive.run();
                    });
        }
    }

    private void offer(CallKey key, ToolReply reply) {
        Node node = replicas.consumerOf(key.runId()).filter(Node::hasRoom).orElse(null);
        if (node == null) {
            world.after(RECHECK_MS, () -> offer(key, reply));
            return;
        }
        world.log("%s takes a %s for %s", node, reply.getClass().getSimpleName(), key);
        Future<?> taken = node.call(() -> node.intake.take(key.runId(), reply))
                .onFailure(failure -> world.check(
                        false,
                        Guarantee.ONE_RESULT_FOR_EACH_CALL,
                        "the result of %s was dead-lettered: %s",
                        key,
                        failure))
                .onSuccess(verdict -> {
                    // A call is stored before it is sent, so only an engine that judged by an old state says this.
                    world.check(
                            !verdict.equals(Optional.of(Verdict.UNKNOWN)),
                            Guarantee.ONE_RESULT_FOR_EACH_CALL,
                            "the result of %s was dropped as unknown",
                            key);
                    if (!reply.mayBeRetried()) {
                        acknowledged.putIfAbsent(key, world.now());
                    }
                });
        awaitAcknowledgement(node, taken, key, reply);
    }

    private void awaitAcknowledgement(Node node, Future<?> taken, CallKey key, ToolReply reply) {
        world.after(SESSION_MS, () -> {
            if (taken.isComplete()) {
                underWay--;
            } else if (node.scheduler.isRunning()) {
                awaitAcknowledgement(node, taken, key, reply);
            } else {
                world.note(Occurrence.RESULT_REDELIVERED, key);
                offer(key, reply);
            }
        });
    }
}
