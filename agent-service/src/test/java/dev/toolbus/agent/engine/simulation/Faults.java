package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.journal.JournalFormat;
import java.util.List;

/** The large faults of a history. The small ones are drawn where they strike, in the connections and the broker. */
final class Faults {
    private final World world;
    private final Scenario scenario;
    private final Tables tables;
    private final Replicas replicas;
    private int oldRelease;

    Faults(World world, Scenario scenario, Tables tables, Replicas replicas) {
        this.world = world;
        this.scenario = scenario;
        this.tables = tables;
        this.replicas = replicas;
    }

    /** Most come early, when most runs are busy. */
    void schedule() {
        List<Runnable> faults = List.of(
                this::crash,
                this::crash,
                this::pause,
                this::drain,
                this::outage,
                this::joinOldRelease,
                this::makeUnreadable,
                this::makeUnreadable);
        world.faultRate = scenario.faultRate();
        for (int left = scenario.isCalm() ? 0 : world.between(1, 5); left > 0; left--) {
            world.after(
                    world.between(30, world.pick(List.of(600, Scenario.BUSY_MS / 2, Scenario.BUSY_MS))),
                    world.pick(faults));
        }
        world.after(Scenario.BUSY_MS, () -> world.faultRate = 0);
    }

    boolean isOldReleaseLive() {
        return tables.isLive(oldRelease);
    }

    private void crash() {
        if (!replicas.all().isEmpty()) {
            Node node = world.pick(replicas.all());
            world.note(Occurrence.CRASH, node);
            replicas.replace(node);
        }
    }

    private void pause() {
        replicas.any().ifPresent(node -> {
            world.note(Occurrence.PAUSE_PAST_LEASE, node);
            node.scheduler.suspend(Scenario.LEASE_MS + world.between(1, 2500));
        });
    }

    private void drain() {
        replicas.any().ifPresent(node -> {
            world.note(Occurrence.DRAIN, node);
            node.call(() -> node.replica.drain(scenario.drain().toMillis())).onComplete(left -> replicas.replace(node));
        });
    }

    private void outage() {
        int millis = world.between(100, 2000);
        world.note(Occurrence.DATABASE_OUTAGE, millis + " ms");
        tables.awayUntil = Math.max(tables.awayUntil, world.now() + millis);
    }

    /** Only its lease is simulated. The database refuses it while an open run is in a later format. */
    private void joinOldRelease() {
        if (!isOldReleaseLive()
                && tables.runs.stream().noneMatch(run -> run.isOpen() && run.format > JournalFormat.FIRST)) {
            oldRelease = ++tables.lastLease;
            world.note(Occurrence.OLD_RELEASE_JOINED, oldRelease);
            tables.leases.put(
                    oldRelease, new Tables.LeaseRow(world.now() + world.between(500, 3000), JournalFormat.FIRST));
        }
    }

    /** A later release writes to a run, or one of its rows is damaged. An upgrade or a repair may follow. */
    private void makeUnreadable() {
        List<RunRow> open = tables.runs.stream()
                .filter(run -> run.isOpen() && !run.isUnreadable())
                .toList();
        if (open.isEmpty()) {
            return;
        }
        RunRow run = world.pick(open);
        run.wasUnreadable = true;
        run.unreadableForGood = world.chance(0.3);
        world.note(run.unreadableForGood ? Occurrence.UNREADABLE_FOR_GOOD : Occurrence.UNREADABLE_FOR_A_WHILE, run);
        if (world.chance(0.5)) {
            tables.writeLaterFormat(run);
        } else {
            run.damaged = world.between(1, run.journal.size());
        }
        if (!run.unreadableForGood) {
            world.after(world.between(200, 3000), () -> {
                world.log("%s can be read again", run);
                run.damaged = 0;
                run.format = Math.min(run.format, JournalFormat.LATEST);
            });
        }
    }
}
