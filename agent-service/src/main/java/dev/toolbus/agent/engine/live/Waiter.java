package dev.toolbus.agent.engine.live;

import dev.toolbus.agent.loop.state.RunState;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Waits until a run meets a condition. */
public final class Waiter implements Subscriber {
    private final Predicate<RunState> condition;
    private final Promise<RunState> reached = Promise.promise();
    private boolean left;

    public Waiter(Predicate<RunState> condition) {
        this.condition = condition;
    }

    public Future<RunState> reached() {
        return reached.future();
    }

    public void leave() {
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
