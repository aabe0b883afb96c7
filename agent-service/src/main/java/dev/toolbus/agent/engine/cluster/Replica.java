package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;

/** This engine as one of several: it joins, keeps its lease, sweeps, hears of others' writes, and drains. */
@Singleton
public class Replica {
    private static final long MEMORY_SWEEP_MS = 50;
    private static final long DATABASE_SWEEP_MS = 250;
    private static final long DRAIN_CHECK_MS = 100;

    private final Scheduler scheduler;
    private final Lease lease;
    private final Engine runs;
    private final Sweeper sweeper;
    private final Eviction eviction;
    private volatile boolean draining;

    public Replica(Scheduler scheduler, Lease lease, Engine runs, Sweeper sweeper, Eviction eviction) {
        this.scheduler = scheduler;
        this.lease = lease;
        this.runs = runs;
        this.sweeper = sweeper;
        this.eviction = eviction;
    }

    /** Completes once it has a lease. */
    public Future<Void> join() {
        return lease.renew().onSuccess(joined -> {
            scheduler.repeat(lease.renewalMillis(), lease::renew);
            sweepForEver(sweeper::sweepOrphans);
            sweepForEver(sweeper::sweepDue);
            sweepForEver(sweeper::sweepKept);
            scheduler.repeat(MEMORY_SWEEP_MS, () -> {
                eviction.evictIdle();
                return sweeper.passTime();
            });
        });
    }

    private void sweepForEver(Supplier<Future<Boolean>> batch) {
        scheduler.repeat(
                DATABASE_SWEEP_MS, () -> scheduler.loop(() -> draining ? Future.succeededFuture(false) : batch.get()));
    }

    /** A replica has written to these runs under that lease. */
    public void heardOfWrites(int writer, List<UUID> written) {
        if (writer != lease.id()) {
            written.forEach(id -> runs.find(id).ifPresent(RunActor::overtaken));
        }
    }

    /** News of other replicas' writes may have been lost. */
    public void catchUp() {
        runs.all().forEach(RunActor::refresh);
    }

    /** Any thread may ask. */
    public boolean isDraining() {
        return draining;
    }

    /** What is unfinished when the time is up is recovered elsewhere. */
    public Future<Void> drain(long millis) {
        draining = true;
        long deadline = scheduler.uptime() + millis;
        return scheduler.loop(() -> isStillDraining(deadline)).compose(done -> leave());
    }

    private Future<Boolean> isStillDraining(long deadline) {
        boolean wasQuiet = runs.all().stream()
                .allMatch(run -> run.isIdle() && !run.subscribers().expectsProgress());
        // The pause also lets the last replies leave, and catches a run that was being accepted.
        return scheduler.pause(DRAIN_CHECK_MS).map(passed -> {
            boolean quiet = wasQuiet && runs.all().stream().allMatch(RunActor::isIdle);
            return !quiet && lease.isValid() && scheduler.uptime() < deadline;
        });
    }

    private Future<Void> leave() {
        for (RunActor run : runs.all()) {
            run.subscribers()
                    .dismiss(
                            Refusal.unavailable("This replica is stopping. The run goes on: GET /v1/runs/" + run.id()));
        }
        eviction.evict(runs.all().stream().filter(RunActor::isIdle).toList());
        return lease.surrender();
    }
}
