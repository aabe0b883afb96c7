package dev.toolbus.agent.engine;

import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * The clock, and the one thread on which a replica advances its runs. The engine is used on that thread alone, so it
 * needs no locks, and every future that it is given completes there.
 */
public interface Scheduler {
    /** Milliseconds since the epoch. Like {@link #random}, it may be asked for by work that was offloaded. */
    long now();

    /** Milliseconds on a clock that is never set back. */
    long uptime();

    /** For whatever is drawn and changes what a run does, so that a simulation replays from its seed. */
    RandomGenerator random();

    /** Runs after what is already queued, so that all which arrived together is handled together. */
    void later(Runnable task);

    Future<Void> pause(long millis);

    /** Does work that grows with a user's data on another thread, where it holds up no other run. */
    <T> Future<T> offload(Supplier<T> work);

    /** Small work stays here, because the hand-over would cost more than it does. */
    default <T> Future<T> offloadIf(boolean large, Supplier<T> work) {
        return large ? offload(work) : attempt(() -> Future.succeededFuture(work.get()));
    }

    /**
     * Runs the task again for as long as it answers true, and fails if it does. Use this for any loop of unknown
     * length: a future that composes with itself grows each time, and overflows the stack when it ends.
     */
    default Future<Void> loop(Supplier<Future<Boolean>> task) {
        Promise<Void> ended = Promise.promise();
        loop(task, ended);
        return ended.future();
    }

    private void loop(Supplier<Future<Boolean>> task, Promise<Void> ended) {
        attempt(task).onFailure(ended::fail).onSuccess(again -> {
            if (again) {
                later(() -> loop(task, ended));
            } else {
                ended.complete();
            }
        });
    }

    /** Tries the task again, after each pause, for as long as it meets an outage. */
    default <T> Future<T> waitOutOutage(long pauseMillis, Supplier<Future<T>> task) {
        Promise<T> done = Promise.promise();
        loop(() -> attempt(task)
                        .onSuccess(done::complete)
                        .map(false)
                        .recover(failure -> Refusal.isOutage(failure)
                                ? pause(pauseMillis).map(true)
                                : Future.failedFuture(failure)))
                .onFailure(done::fail);
        return done.future();
    }

    /** Runs the task for ever, with a pause after each time. The task reports its own failures. */
    default void repeat(long pauseMillis, Supplier<Future<?>> task) {
        later(() -> attempt(() -> task.get().mapEmpty())
                .eventually(() -> pause(pauseMillis))
                .onComplete(ignored -> repeat(pauseMillis, task)));
    }

    /** Turns what the work throws into a failed future. */
    static <T> Future<T> attempt(Supplier<Future<T>> work) {
        try {
            return work.get();
        } catch (RuntimeException e) {
            return Future.failedFuture(e);
        }
    }
}
