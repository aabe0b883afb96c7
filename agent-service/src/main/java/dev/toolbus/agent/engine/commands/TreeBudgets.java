package dev.toolbus.agent.engine.commands;

import dev.toolbus.agent.engine.RunIndex;
import dev.toolbus.agent.loop.Budgets;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.journal.Spending;
import dev.toolbus.agent.loop.journal.Target;
import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A limit on tokens or cost is one budget for its run and all the runs below it, wherever they are advanced. */
@Singleton
public class TreeBudgets {
    /** The least that any of some budgets has left. */
    private record Left(long tokens, @Nullable BigDecimal cost) {
        Left within(RunStart.TreeBudget budget, Spending spent) {
            Long maxTokens = budget.maxTotalTokens();
            BigDecimal money =
                    budget.maxCost() == null ? null : budget.maxCost().subtract(spent.cost());
            return new Left(
                    maxTokens == null ? tokens : Math.min(tokens, maxTokens - spent.tokens()),
                    money == null ? cost : cost == null ? money : cost.min(money));
        }
    }

    private final RunIndex index;

    public TreeBudgets(RunIndex index) {
        this.index = index;
    }

    /**
     * The exit reason of a budget that the run shares, if one is spent. The loop's own count is not enough for a parent:
     * it lacks what was spent by a child that cannot be read, and by the open children of one that was stopped.
     */
    Future<Optional<String>> spent(RunState run) {
        List<RunStart.TreeBudget> shared = Budgets.sharedBelow(run);
        boolean hasChildren = !shared.isEmpty()
                && run.plan().tools().stream().anyMatch(tool -> tool.target() instanceof Target.Agent);
        return left(hasChildren ? shared : run.start().budgetsAbove()).map(left -> {
            if (left.tokens() <= 0) {
                return Optional.of(Budgets.TOKENS);
            }
            return left.cost() != null && left.cost().signum() <= 0 ? Optional.of(Budgets.COST) : Optional.empty();
        });
    }

    /**
     * How many runs below this one could each take a step like its last within every budget. A step is counted only
     * after its reply, so starting more at once would pass the budget by more.
     */
    Future<Long> stepsLeftBelow(RunState parent) {
        Spending step = parent.steps().get(parent.steps().size() - 1).spent();
        return left(Budgets.sharedBelow(parent)).map(left -> {
            long byTokens = left.tokens() / Math.max(1, step.tokens());
            long byCost = left.cost() == null || step.cost().signum() == 0
                    ? Long.MAX_VALUE
                    : (long) (left.cost().doubleValue() / step.cost().doubleValue());
            return Math.max(0, Math.min(byTokens, byCost));
        });
    }

    private Future<Left> left(List<RunStart.TreeBudget> budgets) {
        Future<Left> least = Future.succeededFuture(new Left(Long.MAX_VALUE, null));
        for (RunStart.TreeBudget budget : budgets) {
            least = least.compose(soFar -> index.spentByTree(budget.runId()).map(spent -> soFar.within(budget, spent)));
        }
        return least;
    }
}
