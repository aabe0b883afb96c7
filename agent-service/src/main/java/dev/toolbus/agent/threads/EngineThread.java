package dev.toolbus.agent.threads;

import dev.toolbus.agent.engine.Scheduler;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.impl.VertxInternal;
import jakarta.inject.Singleton;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** The engine's {@link Scheduler}: one Vert.x event loop. {@link #call} is the way in from any other. */
@Singleton
public class EngineThread implements Scheduler {
    private final Vertx vertx;
    private final Context context;
    private final WorkerExecutor workers;

    EngineThread(Vertx vertx) {
        this.vertx = vertx;
        this.context = ((VertxInternal) vertx).createEventLoopContext();
        // However much large work there is, it leaves half the cores to the event loops.
        this.workers = vertx.createSharedWorkerExecutor(
                "large-work", Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
    }

    /** Does the work here and answers on the caller's context. */
    public <T> Uni<T> call(Supplier<Future<T>> work) {
        return Uni.createFrom().emitter(emitter -> {
            Context caller = Vertx.currentContext();
            later(() -> Scheduler.attempt(work).onComplete(result -> {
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

    @Override
    public long now() {
        return System.currentTimeMillis();
    }

    @Override
    public long uptime() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }

    @Override
    public RandomGenerator random() {
        return ThreadLocalRandom.current();
    }

    @Override
    public void later(Runnable task) {
        context.runOnContext(ignored -> task.run());
    }

    @Override
    public Future<Void> pause(long millis) {
        Promise<Void> passed = Promise.promise();
        vertx.setTimer(millis, timer -> passed.complete());
        return passed.future();
    }

    /** From any Vert.x context, on which the future then completes. */
    @Override
    public <T> Future<T> offload(Supplier<T> work) {
        return workers.executeBlocking(work::get, false);
    }
}
