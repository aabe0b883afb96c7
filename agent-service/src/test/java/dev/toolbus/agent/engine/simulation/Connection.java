package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.function.Supplier;

/** One replica's way to the database: slow, and failing before or after a commit. What was sent outlives a crash. */
final class Connection {
    private final World world;
    private final Tables tables;
    private final VirtualScheduler scheduler;
    private long lastInOrder;

    Connection(World world, Tables tables, VirtualScheduler scheduler) {
        this.world = world;
        this.tables = tables;
        this.scheduler = scheduler;
    }

    /** On the pool, where statements overtake each other. */
    <T> Future<T> query(Supplier<T> statement) {
        return send(latency(), world.chance(4 * world.faultRate) ? world.between(20, 300) : latency(), statement);
    }

    Future<Void> update(Runnable statement) {
        return query(withResult(statement)).mapEmpty();
    }

    /** On the one writing connection. */
    <T> Future<T> inOrder(Supplier<T> statement) {
        long there = Math.max(latency(), lastInOrder - world.now());
        lastInOrder = world.now() + there;
        return send(there, 1, statement);
    }

    Future<Void> updateInOrder(Runnable statement) {
        return inOrder(withResult(statement)).mapEmpty();
    }

    private static Supplier<Boolean> withResult(Runnable statement) {
        return () -> {
            statement.run();
            return true;
        };
    }

    private int latency() {
        return world.chance(world.faultRate) ? world.between(20, 300) : world.between(1, 4);
    }

    private <T> Future<T> send(long there, long back, Supplier<T> statement) {
        Promise<T> answer = Promise.promise();
        world.after(there, () -> {
            Future<T> outcome = execute(statement);
            scheduler.after(back, () -> answer.handle(outcome));
        });
        return answer.future();
    }

    private <T> Future<T> execute(Supplier<T> statement) {
        if (world.now() < tables.awayUntil || world.fault(Occurrence.FAILED_BEFORE_COMMIT, 0.3, "")) {
            return outage();
        }
        if (world.fault(Occurrence.COMMITTED_AFTER_FAILING, 0.1, "")) {
            world.after(world.between(5, 400), () -> commit(statement));
            return outage();
        }
        Future<T> outcome = commit(statement);
        return world.fault(Occurrence.FAILED_AFTER_COMMIT, 0.3, "") ? outage() : outcome;
    }

    private static <T> Future<T> commit(Supplier<T> statement) {
        try {
            return Future.succeededFuture(statement.get());
        } catch (Refusal refused) {
            return Future.failedFuture(refused);
        }
    }

    private static <T> Future<T> outage() {
        return Future.failedFuture(Refusal.unavailable("PostgreSQL did not answer."));
    }
}
