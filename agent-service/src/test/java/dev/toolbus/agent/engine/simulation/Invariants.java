package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.RunActor;
import dev.toolbus.agent.engine.simulation.Tables.RunRow;

/** The checks that must hold at every moment, and so are made at each write. */
final class Invariants {
    private final World world;
    private final Scenario scenario;
    private final Tables tables;
    private final Faults faults;

    Invariants(World world, Scenario scenario, Tables tables, Faults faults) {
        this.world = world;
        this.scenario = scenario;
        this.tables = tables;
        this.faults = faults;
    }

    /**
     * Beyond its part of the heap, a replica may hold a run on overdraft, and the larger estimates for two readings.
     */
    void checkMemory(Node node) {
        if (!scenario.crowded()) {
            return;
        }
        long idle = node.engine.all().stream()
                .filter(RunActor::isIdle)
                .mapToLong(run -> run.state().totals().bytes())
                .sum();
        world.check(
                idle <= scenario.heap().runs() + Scenario.MAX_RUN_BYTES,
                Guarantee.NO_HARM_TO_OTHER_TEAMS,
                "the idle runs on %s weigh %d bytes",
                node,
                idle);
        world.check(
                node.memory.total() <= scenario.heap().runs() + 9L * Scenario.MAX_RUN_BYTES,
                Guarantee.NO_HARM_TO_OTHER_TEAMS,
                "the runs on %s take %d bytes",
                node,
                node.memory.total());
        world.check(
                node.prompts.total() <= scenario.heap().prompts(),
                Guarantee.NO_HARM_TO_OTHER_TEAMS,
                "the prompts on %s take %d bytes",
                node,
                node.prompts.total());
    }

    void checkWrite(RunRow run) {
        if (faults.isOldReleaseLive() || scenario.journalFormat().isPresent()) {
            world.check(
                    !run.journal.get(run.journal.size() - 1).entries().contains("\"stored\""),
                    Guarantee.TWO_RELEASES_TOGETHER,
                    "%s was written in format 2, which not every replica may read",
                    run);
        }
        if (run.journal.size() == 1) {
            checkFanOut(tables.get(run.start.rootId()));
        }
    }

    /**
     * A parent lends its place to one child, so places are counted as runs without open children. Replicas do not see
     * each other's reservations, so each may fill a limit once.
     */
    private void checkFanOut(RunRow root) {
        long ofTree = places(root);
        world.check(
                ofTree <= scenario.mostAtOnceInATree(),
                Guarantee.NO_HARM_TO_OTHER_TEAMS,
                "%d runs below %s work at once",
                ofTree,
                root);
        scenario.activeRuns().ifPresent(limit -> {
            long ofTeam = tables.runs.stream()
                    .filter(run ->
                            run.start.parent() == null && run.start.team().equals(Agents.BUSY_TEAM))
                    .mapToLong(Invariants::places)
                    .sum();
            world.check(
                    ofTeam <= (long) limit * scenario.replicas(),
                    Guarantee.NO_HARM_TO_OTHER_TEAMS,
                    "%d runs work at once under active_runs %d",
                    ofTeam,
                    limit);
        });
    }

    private static long places(RunRow run) {
        return run.isOpen()
                ? Math.max(
                        1, run.children.stream().mapToLong(Invariants::places).sum())
                : 0;
    }
}
