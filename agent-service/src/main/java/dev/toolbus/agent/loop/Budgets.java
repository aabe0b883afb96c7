package dev.toolbus.agent.loop;

import dev.toolbus.agent.loop.journal.RunStart;
import dev.toolbus.agent.loop.state.RunState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run's time and tokens: the tighter of its agent's limit and what its parent had left. Null means no limit. */
public final class Budgets {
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
        Long own = run.plan().limits().maxTotalTokens();
        if (own != null) {
            budgets.add(new RunStart.TreeBudget(run.start().id(), own));
        }
        return budgets;
    }

    static boolean isOutOfTime(RunState run, long now) {
        Long deadline = deadline(run);
        return deadline != null && now >= deadline;
    }

    static boolean isOutOfTokens(RunState run) {
        Long left = tokensLeft(run);
        return left != null && left <= 0;
    }

    static @Nullable Long least(@Nullable Long one, @Nullable Long other) {
        if (one == null || other == null) {
            return one == null ? other : one;
        }
        return Math.min(one, other);
    }
}
