package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Replayed;
import dev.toolbus.agent.engine.cluster.LeaseStore;
import dev.toolbus.agent.engine.cluster.Outbox;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;
import dev.toolbus.agent.loop.Deadlines;
import dev.toolbus.agent.loop.journal.JournalFormat;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/** As {@code PgLeases} and {@code PgOutbox}. */
final class InMemoryCluster implements LeaseStore, Outbox {
    /** For how long the format of an expired lease still counts. */
    private static final int GRACE_MS = 1000;

    private final World world;
    private final Tables tables;
    private final Connection database;

    InMemoryCluster(World world, Tables tables, Connection database) {
        this.world = world;
        this.tables = tables;
        this.database = database;
    }

    @Override
    public Future<Granted> take(long millis) {
        return database.inOrder(() -> grant(++tables.lastLease, millis));
    }

    @Override
    public Future<Optional<Granted>> renew(int id, long millis) {
        return database.inOrder(() -> tables.isLive(id) ? Optional.of(grant(id, millis)) : Optional.empty());
    }

    private Granted grant(int id, long millis) {
        tables.leases.put(id, new Tables.LeaseRow(world.now() + millis, JournalFormat.LATEST));
        boolean hasPeers = tables.leases.keySet().stream().anyMatch(other -> other != id && tables.isLive(other));
        return new Granted(id, hasPeers, tables.commonFormat(world.now() - GRACE_MS));
    }

    @Override
    public Future<Void> delete(int id) {
        return database.updateInOrder(() -> tables.leases.remove(id));
    }

    @Override
    public Future<Void> release(int lease, List<Replayed> runs) {
        return database.updateInOrder(() -> runs.forEach(released -> {
            RunRow run = tables.get(released.state().start().id());
            world.log("lease %d released %s at v%d", lease, run, released.version());
            run.holders.remove(lease);
            if (run.journal.size() == released.version()) {
                run.wakeAt = Deadlines.next(released.state());
            }
        }));
    }

    @Override
    public Future<List<UUID>> takeOrphans(List<String> exceptTeams, int limit) {
        return sweep(
                exceptTeams,
                limit,
                run -> !run.holders.isEmpty() && !run.holders.stream().allMatch(tables::isLive));
    }

    @Override
    public Future<List<UUID>> takeDue(long now, List<String> exceptTeams, int limit) {
        return sweep(
                exceptTeams,
                limit,
                run -> run.wakeAt != null && run.wakeAt <= now && run.holders.isEmpty() && run.kept.isEmpty());
    }

    private Future<List<UUID>> sweep(List<String> exceptTeams, int limit, Predicate<RunRow> wanted) {
        return database.inOrder(() -> {
            List<UUID> taken = new ArrayList<>();
            for (RunRow run : tables.runs) {
                if (wanted.test(run)
                        && taken.size() < limit
                        && run.sweptUntil <= world.now()
                        && !exceptTeams.contains(run.start.team())
                        && (run.format <= JournalFormat.LATEST || !run.isOpen())) {
                    world.log("a sweep took %s", run);
                    run.sweptUntil = world.now() + Tables.SWEEP_MS;
                    taken.add(run.id());
                }
            }
            return taken;
        });
    }

    @Override
    public Future<Void> clear(UUID runId) {
        return database.update(() -> tables.get(runId).holders.clear());
    }
}
