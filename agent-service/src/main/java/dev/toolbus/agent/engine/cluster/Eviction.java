package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Engine;
import dev.toolbus.agent.engine.Fence;
import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.engine.memory.RunMemory;
import dev.toolbus.agent.loop.state.Weight;
import dev.toolbus.agent.validation.Refusal;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;

/** Turns idle runs back into rows: after a while, or at once if their team has more than its share of memory. */
@Singleton
public class Eviction {
    /** A run whose tools answer within this time stays in memory, and its journal is not read again. */
    private static final long LINGER_MS = 2000;

    private final Engine runs;
    private final Scheduler scheduler;
    private final Outbox outbox;
    private final Fence fence;
    private final RunMemory memory;

    public Eviction(Engine runs, Scheduler scheduler, Outbox outbox, Fence fence, RunMemory memory) {
        this.runs = runs;
        this.scheduler = scheduler;
        this.outbox = outbox;
        this.fence = fence;
        this.memory = memory;
    }

    void evictIdle() {
        long now = scheduler.now();
        List<RunActor> idle = new ArrayList<>();
        List<RunActor> watchedAndHeavy = new ArrayList<>();
        for (RunActor run : runs.all()) {
            if (run.isIdle() && (now - run.lastActive() >= LINGER_MS || isOverShare(run))) {
                idle.add(run);
                if (run.state().totals().bytes() > Weight.HEAVY
                        && !run.subscribers().isEmpty()) {
                    watchedAndHeavy.add(run);
                }
            }
        }
        evict(idle);
        for (RunActor run : watchedAndHeavy) {
            if (isOverShare(run)) {
                run.subscribers()
                        .dismiss(Refusal.unavailable(
                                "Your team's runs take all the memory that this replica can give them. The run goes on: GET /v1/runs/"
                                        + run.id()));
                evict(List.of(run));
            }
        }
    }

    private boolean isOverShare(RunActor run) {
        return memory.isOverShare(run.state().start().team());
    }

    /** If the release fails, the lease goes, and its outbox is recovered. */
    void evict(List<RunActor> idle) {
        List<Replayed> listed = runs.park(idle);
        if (!listed.isEmpty()) {
            fence.guard(lease -> outbox.release(lease, listed)).onFailure(failure -> {
                if (!Refusal.isOutage(failure)) {
                    fence.giveUp("its outbox could not be written");
                }
            });
        }
    }
}
