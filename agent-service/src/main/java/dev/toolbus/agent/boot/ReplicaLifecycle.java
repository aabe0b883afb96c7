package dev.toolbus.agent.boot;

import dev.toolbus.agent.bus.ResultPartitions;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.cluster.Lease;
import dev.toolbus.agent.engine.cluster.Replica;
import dev.toolbus.agent.runs.DeltaRelay;
import dev.toolbus.agent.store.Notifications;
import dev.toolbus.agent.store.journal.JournalWriter;
import dev.toolbus.agent.threads.EngineThread;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;

/** Starts and stops the engine with the process, and passes it the other replicas' news. */
@Singleton
class ReplicaLifecycle {
    /** After the migrations and the caches that runs read. */
    private static final int LATE_IN_START_UP = 4000;

    private static final Duration START_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration LEAVING_TIMEOUT = Duration.ofSeconds(3);

    private final EngineThread thread;
    private final Replica replica;

    ReplicaLifecycle(EngineThread thread, Replica replica) {
        this.thread = thread;
        this.replica = replica;
    }

    void join(
            @Observes @Priority(LATE_IN_START_UP) StartupEvent startup, Notifications notifications, DeltaRelay relay) {
        notifications.listen(
                JournalWriter.CHANGES,
                message -> thread.later(() -> hearChanges(message)),
                () -> thread.later(replica::catchUp));
        relay.start();
        thread.call(replica::join).await().atMost(START_TIMEOUT);
    }

    private void hearChanges(String message) {
        List<String> words = List.of(message.split(" ", -1));
        replica.heardOfWrites(
                Integer.parseInt(words.get(0)),
                words.stream().skip(1).map(UUID::fromString).toList());
    }

    /** Runs while HTTP and Kafka still work. */
    void drain(
            @Observes ShutdownDelayInitiatedEvent shutdown, Lease lease, ResultPartitions results, RunConfig config) {
        if (lease.hasPeers()) {
            results.leaveToOthers();
        }
        thread.call(() -> replica.drain(config.drain().toMillis()))
                .ifNoItem()
                .after(config.drain().plus(LEAVING_TIMEOUT))
                .fail()
                .onFailure()
                .invoke(failure -> Log.warn("Could not hand over; this replica's runs wait for its lease to expire"))
                .onFailure()
                .recoverWithNull()
                .await()
                .indefinitely();
    }
}
