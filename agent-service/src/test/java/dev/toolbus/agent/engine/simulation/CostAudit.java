package dev.toolbus.agent.engine.simulation;

import static dev.toolbus.agent.engine.simulation.Guarantee.LINEAR_GROWTH;
import static dev.toolbus.agent.engine.simulation.Guarantee.NO_HARM_TO_OTHER_TEAMS;
import static dev.toolbus.agent.engine.simulation.Guarantee.SLOW_CALL_DELAYS_ONLY_ITS_RUN;

import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.state.Call;
import java.util.List;

/** The audit of what runs cost: delay to others, storage, records and tokens. */
final class CostAudit {
    /** Less than a tool's timeout, so a run that waited for another's hung call is late. */
    static final int PROMPT_MS = 1000;

    private static final int CHARS_PER_ENTRY = 400;

    private final Simulation simulation;
    private final World world;
    private final Tables tables;
    private final List<AuditedRun> runs;

    CostAudit(Simulation simulation, List<AuditedRun> runs) {
        this.simulation = simulation;
        this.world = simulation.world;
        this.tables = simulation.tables;
        this.runs = runs;
    }

    void run() {
        runs.forEach(this::growthIsLinear);
        runs.forEach(this::treeKeptItsBudget);
        if (simulation.scenario.isCalm()) {
            smallRunsWerePrompt();
        }
    }

    /** Only a calm history can show this, since a fault delays any run. */
    private void smallRunsWerePrompt() {
        boolean crowded = simulation.scenario.crowded();
        simulation.clients.probes.forEach((id, askedAt) -> {
            Long endedAt = tables.find(id).map(run -> run.latest.endedAt()).orElse(null);
            world.check(
                    endedAt != null && endedAt - askedAt <= PROMPT_MS,
                    crowded ? NO_HARM_TO_OTHER_TEAMS : SLOW_CALL_DELAYS_ONLY_ITS_RUN,
                    "the modest team's run %s was refused or late",
                    id);
            world.count(Occurrence.PROBE_BESIDE_GREEDY_TEAM, crowded);
            world.count(
                    Occurrence.PROBE_BESIDE_HUNG_CALL,
                    runs.stream()
                            .flatMap(run -> run.calls().stream())
                            .anyMatch(call ->
                                    call.name().equals("hang") && call.sentAt() != null && call.sentAt() < askedAt));
        });
    }

    /** A call is held, decided, sent, claimed and ended. A retry, a recovery and a child's approval add to that. */
    private void growthIsLinear(AuditedRun run) {
        long recoveries = run.count(Entry.Recovered.class);
        long approvalsBelow = run.state().surfaced().size();
        long allowed = 3
                + run.state().steps().size()
                + 5L * run.calls().size()
                + 2 * run.count(Entry.RetryPlanned.class)
                + run.count(Entry.AttemptFailed.class)
                + run.count(Entry.AttemptBegan.class)
                + 2 * approvalsBelow
                + run.state().queuedBehind().size()
                + 2L * tables.lastLease;
        world.check(
                run.entries().size() <= allowed,
                LINEAR_GROWTH,
                "%s has %d entries",
                run,
                run.entries().size());

        long inline = run.calls().stream()
                .mapToLong(call -> call.output().asText().length())
                .sum();
        long chars = run.row().journal.stream()
                .mapToLong(row -> row.entries().length())
                .sum();
        world.check(
                chars <= inline + CHARS_PER_ENTRY * (run.entries().size() + 1L),
                LINEAR_GROWTH,
                "%s takes %d characters",
                run,
                chars);
        for (Call call : run.calls()) {
            int records = simulation.broker.published.getOrDefault(run.key(call), 0);
            world.check(
                    records <= run.count(Entry.CallSent.class, call) + recoveries,
                    LINEAR_GROWTH,
                    "%s was published %d times",
                    run.key(call),
                    records);
        }
    }

    /** Tokens are counted after a reply, so each run that works at once may pass the budget by a step. */
    private void treeKeptItsBudget(AuditedRun run) {
        Plan.Limits limits = run.state().plan().limits();
        if (limits.maxTotalTokens() != null || limits.maxCost() != null) {
            // Every token has the same price, so both budgets come to this.
            long budget = Agents.TREE_TOKENS;
            long spent = run.row().spentByTree().tokens();
            long atOnce = simulation.scenario.mostAtOnceInATree();
            world.check(
                    spent <= budget + atOnce * RandomModel.TOKENS_PER_STEP,
                    NO_HARM_TO_OTHER_TEAMS,
                    "the tree of %s spent %d tokens of %d",
                    run,
                    spent,
                    budget);
        }
    }
}
