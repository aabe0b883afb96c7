package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.journal.Plan;
import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A run's time, tokens and money: the tighter of its agent's limit and what its parent had left. Null means no limit. */
public final class Budgets {
    public static final String TOKENS = "max_total_tokens";
    public static final String COST = "max_cost";

    private Budgets() {}

    public static @Nullable Long deadline(RunState run) {
        Long timeout = run.plan().limits().timeoutMs();
        Long begunAt = run.begunAt();
        RunStart.Parent parent = run.start().parent();
        Long own = timeout == null || begunAt == null ? null : begunAt + timeout;
        return least(own, parent == null ? null : parent.deadline());
    }

    public static @Nullable Long tokensLeft(RunState run) {
        RunStart.Parent parent = run.start().parent();
        Long budget = least(run.plan().limits().maxTotalTokens(), parent == null ? null : parent.tokensLeft());
        return budget == null ? null : budget - run.usage().totalTokens();
    }

    /** The budgets that the run's children share with it and with each other. */
    public static List<RunStart.TreeBudget> sharedBelow(RunState run) {
        List<RunStart.TreeBudget> budgets = new ArrayList<>(run.start().budgetsAbove());
        Plan.Limits own = run.plan().limits();
        if (own.maxTotalTokens() != null || own.maxCost() != null) {
            budgets.add(new RunStart.TreeBudget(run.start().id(), own.maxTotalTokens(), own.maxCost()));
        }
        return budgets;
    }

    static boolean isOutOfTime(RunState run, long now) {
        Long deadline = deadline(run);
        return deadline != null && now >= deadline;
    }

    /** The exit reason of a budget that the run's own count shows to be spent. */
    static Optional<String> spent(RunState run) {
        Long left = tokensLeft(run);
        if (left != null && left <= 0) {
            return Optional.of(TOKENS);
        }
        BigDecimal maxCost = run.plan().limits().maxCost();
        return maxCost != null && run.usage().spending().cost().compareTo(maxCost) >= 0
                ? Optional.of(COST)
                : Optional.empty();
    }

    static @Nullable Long least(@Nullable Long one, @Nullable Long other) {
        if (one == null || other == null) {
            return one == null ? other : one;
        }
        return Math.min(one, other);
    }
}
