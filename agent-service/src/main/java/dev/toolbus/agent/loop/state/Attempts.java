package dev.toolbus.agent.loop.state;

import dev.toolbus.agent.loop.journal.AttemptStatus;
import dev.toolbus.agent.loop.journal.Entry;
import dev.toolbus.agent.loop.journal.Usage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run's requests to models.
 *
 * @param open null between a failure and the next attempt
 * @param countedUntil the run's usage holds the time that it waited for a model up to here
 */
record Attempts(AppendOnlyList<Attempt> ended, @Nullable Attempt open, long countedUntil) {
    static Attempts none() {
        return new Attempts(new AppendOnlyList<>(), null, 0);
    }

    /** One that was open is dropped: it was only presumed, and its model was skipped. */
    Attempts begin(int step, String model, long at) {
        return new Attempts(ended, new Attempt(step, model, AttemptStatus.RUNNING, at, null, Usage.NONE, null), at);
    }

    Attempts end(AttemptStatus status, @Nullable String error, long at) {
        return open == null
                ? new Attempts(ended, null, at)
                : with(new Attempt(open.step(), open.model(), status, open.startedAt(), at, Usage.NONE, error), at);
    }

    Attempts succeed(int step, String model, Entry.StepTaken taken, long at) {
        long startedAt = open == null ? countedUntil : open.startedAt();
        return with(
                new Attempt(step, model, AttemptStatus.SUCCEEDED, startedAt, at, taken.usage(), taken.objection()), at);
    }

    List<Attempt> list(boolean asking) {
        return asking && open != null ? ended.followedBy(open) : ended;
    }

    private Attempts with(Attempt latest, long at) {
        return new Attempts(ended.plus(latest), null, at);
    }
}
