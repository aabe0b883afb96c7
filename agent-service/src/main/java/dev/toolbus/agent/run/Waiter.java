package dev.toolbus.agent.run;

import dev.toolbus.agent.loop.RunState;
import dev.toolbus.agent.run.engine.LiveStep;
import dev.toolbus.agent.run.engine.Watcher;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Waits until a run meets a condition. */
final class Waiter implements Watcher {
    private final Predicate<RunState> condition;
    private final Promise<RunState> reached = Promise.promise();
    private boolean left;

    Waiter(Predicate<RunState> condition) {
        this.condition = condition;
    }

    Future<RunState> reached() {
        return reached.future();
    }

    void leave() {
        left = true;
    }

    @Override
    public void see(RunState state, @Nullable LiveStep live) {
        if (condition.test(state)) {
            reached.tryComplete(state);
        }
    }

    @Override
    public void dismiss(Throwable why) {
        reached.tryFail(why);
    }

    @Override
    public boolean isDone() {
        return left || reached.future().isComplete();
    }
}
