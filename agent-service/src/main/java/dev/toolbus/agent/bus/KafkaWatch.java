package dev.toolbus.agent.bus;

import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;

/** Whether calls can go out and results come in. */
@Singleton
public class KafkaWatch {
    private static final long PING_EVERY_MS = 1000;
    private static final int PATIENCE_MS = 5000;

    private final Vertx vertx;
    private final ResultPartitions results;
    private final Admin admin;
    private volatile boolean reachable = true;
    private volatile boolean closed;

    KafkaWatch(Vertx vertx, ResultPartitions results, Admin admin) {
        this.vertx = vertx;
        this.results = results;
        this.admin = admin;
    }

    /** Why no run should start here now. */
    public Optional<String> obstacle() {
        if (!reachable) {
            return Optional.of("Kafka cannot be reached.");
        }
        return results.hasJoined()
                ? Optional.empty()
                : Optional.of("The consumer of results has not joined its Kafka group yet.");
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
