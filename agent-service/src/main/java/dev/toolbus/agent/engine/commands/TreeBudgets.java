package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.loop.Budgets;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.RunState;
import dev.toolbus.agent.loop.state.Step;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.List;

/** A {@code max_total_tokens} is one budget for its run and all the runs below it, wherever they are advanced. */
@Singleton
public class TreeBudgets {
    private final RunIndex index;

    public TreeBudgets(RunIndex index) {
        this.index = index;
    }

    /**
     * Whether a budget that the run shares is spent. The loop's own count is not enough for a parent: it lacks what was
     * spent by a child that cannot be read, and by the open children of one that was stopped.
     */
    Future<Boolean> isSpent(RunState run) {
        boolean sharesItsOwn = run.plan().limits().maxTotalTokens() != null
                && run.plan().tools().stream().anyMatch(tool -> tool.target() instanceof Target.Agent);
        return leastLeft(sharesItsOwn ? Budgets.sharedBelow(run) : run.start().budgetsAbove())
                .map(left -> left <= 0);
    }

    /**
     * How many runs below this one could each take a step like its last within every budget. Tokens are counted only
     * after a reply, so starting more at once would pass the budget by more.
     */
    Future<Long> stepsLeftBelow(RunState parent) {
        Step last = parent.steps().get(parent.steps().size() - 1);
        long cost = Math.max(1, last.inputTokens() + last.outputTokens());
        return leastLeft(Budgets.sharedBelow(parent)).map(left -> Math.max(0, left / cost));
    }

    private Future<Long> leastLeft(List<RunStart.TreeBudget> budgets) {
        Future<Long> least = Future.succeededFuture(Long.MAX_VALUE);
        for (RunStart.TreeBudget budget : budgets) {
            least = least.compose(soFar ->
                    index.tokensOfTree(budget.runId()).map(spent -> Math.min(soFar, budget.maxTotalTokens() - spent)));
        }
        return least;
    }
}
