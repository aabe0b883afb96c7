package dev.toolbus.agent.threads;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.impl.VertxInternal;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/**
 * The one event loop on which a replica advances its runs. The classes of {@code engine} and {@code journal} are used
 * on it alone, so they need no locks. They speak Vert.x futures, which complete there; {@link #call} is the way in.
 */
@Singleton
public class EngineThread {
    private final Vertx vertx;
    private final Context context;

    EngineThread(Vertx vertx) {
        this.vertx = vertx;
        this.context = ((VertxInternal) vertx).createEventLoopContext();
    }

    /** Does the work here and answers on the caller's context. */
    public <T> Uni<T> call(Supplier<Future<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Context caller = Vertx.currentContext();
            later(() -> attempt(work).onComplete(result -> {
                Runnable answer = () -> {
                    if (result.succeeded()) {
                        emitter.complete(result.result());
                    } else {
                        emitter.fail(result.cause());
                    }
                };
                if (caller == null) {
                    answer.run();
                } else {
                    caller.runOnContext(ignored -> answer.run());
                }
            }));
        });
    }

    /** Brings back the outcome of work that may end on any thread. */
    public <T> Future<T> await(Uni<T> work) {
        Promise<T> outcome = Promise.promise();
        work.subscribe()
                .with(item -> later(() -> outcome.complete(item)), failure -> later(() -> outcome.fail(failure)));
        return outcome.future();
    }

    /** Runs after what is already queued, so that all which arrived together is handled together. */
    public void later(Runnable task) {
        context.runOnContext(ignored -> task.run());
    }

    public Future<Void> pause(long millis) {
        Promise<Void> passed = Promise.promise();
        vertx.setTimer(millis, timer -> passed.complete());
        return passed.future();
    }

    /**
     * Runs the round again for as long as it answers true, and fails if it does. Use this for any loop of unknown
     * length: a future that composes with itself grows with each round, and overflows the stack when it ends.
     */
    public Future<Void> loop(Supplier<Future<Boolean>> round) {
        Promise<Void> ended = Promise.promise();
        loop(round, ended);
        return ended.future();
    }

    private void loop(Supplier<Future<Boolean>> round, Promise<Void> ended) {
        attempt(round).onFailure(ended::fail).onSuccess(again -> {
            if (again) {
                later(() -> loop(round, ended));
            } else {
                ended.complete();
            }
        });
    }

    /** Runs the task for ever, with a pause after each round. The task reports its own failures. */
    public void repeat(long pauseMillis, Supplier<Future<?>> task) {
        later(() -> attempt(() -> task.get().mapEmpty())
                .eventually(() -> pause(pauseMillis))
                .onComplete(ignored -> repeat(pauseMillis, task)));
    }

    public void every(long millis, Runnable task) {
        later(() -> vertx.setPeriodic(millis, timer -> task.run()));
    }

    /** Turns what the work throws into a failed future. */
    public static <T> Future<T> attempt(Supplier<Future<T>> work) {
        try {
            return work.get();
        } catch (RuntimeException e) {
            return Future.failedFuture(e);
        }
    }
}
