package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.bus.KafkaWatch;
import dev.toolbus.agent.bus.ResultPartitions;
import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.store.Notifications;
import dev.toolbus.agent.store.Outages;
import dev.toolbus.agent.store.journal.JournalWriter;
import dev.toolbus.agent.store.journal.Lease;
import dev.toolbus.agent.threads.EngineThread;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Future;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** This process as one of the orchestrators: it joins, keeps its lease, hears of others' writes, and drains. */
@Default
@Readiness
@Singleton
public class Replica implements HealthCheck {
    /** After the migrations and the caches that runs read. */
    private static final int LATE_IN_START_UP = 4000;

    private static final long MEMORY_SWEEP_MS = 50;
    private static final long DATABASE_SWEEP_MS = 250;
    private static final Duration START_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration LEAVING_TIMEOUT = Duration.ofSeconds(3);

    private final EngineThread thread;
    private final Lease lease;
    private final Engine runs;
    private final Sweeper sweeper;
    private final DeltaRelay relay;
    private final Notifications broadcast;
    private final KafkaWatch kafka;
    private final ResultPartitions results;
    private final Duration drain;
    private volatile boolean draining;

    Replica(
            EngineThread thread,
            Lease lease,
            Engine runs,
            Sweeper sweeper,
            DeltaRelay relay,
            Notifications broadcast,
            KafkaWatch kafka,
            ResultPartitions results,
            RunConfig config) {
        this.thread = thread;
        this.lease = lease;
        this.runs = runs;
        this.sweeper = sweeper;
        this.relay = relay;
        this.broadcast = broadcast;
        this.kafka = kafka;
        this.results = results;
        this.drain = config.drain();
    }

    /** A quick refusal, rather than a wait, while nothing can be stored. */
    public void requireStorage() {
        if (!lease.isValid()) {
            throw Outages.database();
        }
    }

    public void requireReady() {
        obstacle().ifPresent(why -> {
            throw Refusal.unavailable(why + " Try again shortly.");
        });
    }

    @Override
    public HealthCheckResponse call() {
        Optional<String> obstacle = obstacle();
        var response = HealthCheckResponse.named("runs").status(obstacle.isEmpty());
        obstacle.ifPresent(why -> response.withData("reason", why));
        return response.build();
    }

    private Optional<String> obstacle() {
        if (draining) {
            return Optional.of("This replica is stopping.");
        }
        return lease.isValid() ? kafka.obstacle() : Optional.of("PostgreSQL cannot be reached.");
    }

    void join(@Observes @Priority(LATE_IN_START_UP) StartupEvent startup) {
        broadcast.listen(
                JournalWriter.CHANGES,
                message -> thread.later(() -> hearChanges(message)),
                () -> thread.later(() -> runs.all().forEach(RunActor::refresh)));
        relay.listen();
        thread.call(lease::renew).await().atMost(START_TIMEOUT);
        thread.repeat(lease.renewalMillis(), lease::renew);
        thread.repeat(
                DATABASE_SWEEP_MS,
                () -> thread.loop(() -> draining ? Future.succeededFuture(false) : sweeper.sweepDatabase()));
        thread.every(MEMORY_SWEEP_MS, sweeper::sweepMemory);
        thread.every(DeltaRelay.INTEREST_RENEWAL_MS, relay::renewInterest);
    }

    private void hearChanges(String message) {
        List<String> words = List.of(message.split(" ", -1));
        if (Integer.parseInt(words.get(0)) == lease.id()) {
            return;
        }
        for (String id : words.subList(1, words.size())) {
            runs.find(UUID.fromString(id)).ifPresent(RunActor::overtaken);
        }
    }

    /** Runs while HTTP and Kafka still work. What is unfinished when the time is up is recovered elsewhere. */
    void drain(@Observes ShutdownDelayInitiatedEvent shutdown) {
        draining = true;
        if (lease.hasPeers()) {
            results.leaveToOthers();
        }
        long deadline = System.currentTimeMillis() + drain.toMillis();
        thread.call(() -> thread.loop(() -> isStillDraining(deadline)).compose(done -> leave()))
                .ifNoItem()
                .after(drain.plus(LEAVING_TIMEOUT))
                .fail()
                .onFailure()
                .invoke(failure -> Log.warn("Could not hand over; this replica's runs wait for its lease to expire"))
                .onFailure()
                .recoverWithNull()
                .await()
                .indefinitely();
    }

    private Future<Boolean> isStillDraining(long deadline) {
        boolean wasQuiet = runs.all().stream()
                .allMatch(run -> run.isIdle() && !run.audience().expectsProgress());
        // The pause also lets the last replies leave, and catches a run that was being accepted.
        return thread.pause(100).map(passed -> {
            boolean quiet = wasQuiet && runs.all().stream().allMatch(RunActor::isIdle);
            return !quiet && lease.isValid() && System.currentTimeMillis() < deadline;
        });
    }

    private Future<Void> leave() {
        for (RunActor run : runs.all()) {
            run.audience()
                    .dismiss(
                            Refusal.unavailable("This replica is stopping. The run goes on: GET /v1/runs/" + run.id()));
        }
        runs.park(runs.all().stream().filter(RunActor::isIdle).toList());
        return lease.surrender();
    }
}
