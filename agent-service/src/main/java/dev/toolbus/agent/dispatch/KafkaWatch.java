package dev.toolbus.agent.dispatch;

import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;

/** Whether calls can go out and results come in. Having started is not yet consuming. */
@Default
@Singleton
@Identifier("results")
public class KafkaWatch implements KafkaConsumerRebalanceListener {
    private static final long PING_EVERY_MS = 1000;
    private static final int PATIENCE_MS = 5000;
    private static final Pattern NO_TOPIC = Pattern.compile("$^");

    private final Vertx vertx;
    private final KafkaClientService clients;
    private final Admin admin;
    private volatile boolean consuming;
    private volatile boolean reachable = true;
    private volatile boolean closed;

    KafkaWatch(Vertx vertx, KafkaClientService clients, Admin admin) {
        this.vertx = vertx;
        this.clients = clients;
        this.admin = admin;
    }

    /** Why no run should start here now. */
    public Optional<String> obstacle() {
        if (!reachable) {
            return Optional.of("Kafka cannot be reached.");
        }
        return consuming
                ? Optional.empty()
                : Optional.of("The consumer of results has not joined its Kafka group yet.");
    }

    /** Gives up this replica's partitions, so that its runs move on with their next result. */
    public void leaveResultsToOthers() {
        clients.getConsumer("results")
                .runOnPollingThread(consumer -> {
                    consumer.unsubscribe();
                    consumer.subscribe(NO_TOPIC);
                })
                .subscribe()
                .with(left -> {}, failure -> Log.warn("Could not leave the group of results early", failure));
    }

    @Override
    public void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        consuming = true;
    }

    void start(@Observes StartupEvent startup) {
        ping();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        closed = true;
    }

    private void ping() {
        var unused = admin.describeCluster(new DescribeClusterOptions().timeoutMs(PATIENCE_MS))
                .clusterId()
                .whenComplete((id, failure) -> {
                    if (!closed) {
                        if (reachable != (failure == null)) {
                            Log.warn(failure == null ? "Kafka is back" : "Kafka cannot be reached");
                        }
                        reachable = failure == null;
                        vertx.setTimer(PING_EVERY_MS, timer -> ping());
                    }
                });
    }
}
