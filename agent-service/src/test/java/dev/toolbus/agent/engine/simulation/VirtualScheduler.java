package dev.toolbus.agent.engine.simulation;

import dev.toolbus.agent.engine.Scheduler;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** One process's engine thread. A paused process runs its tasks when it wakes, and a dead one never does. */
final class VirtualScheduler implements Scheduler {
    private final World world;
    private final Queue<Runnable> held = new ArrayDeque<>();
    private boolean paused;
    private boolean dead;

    VirtualScheduler(World world) {
        this.world = world;
    }

    void after(long millis, Runnable task) {
        world.after(millis, () -> {
            if (paused) {
                held.add(task);
            } else if (!dead) {
                task.run();
            }
        });
    }

    void suspend(long millis) {
        paused = true;
        world.after(millis, () -> {
            paused = false;
            while (!dead && !held.isEmpty()) {
                held.remove().run();
            }
        });
    }

    void kill() {
        dead = true;
    }

    boolean isDead() {
        return dead;
    }

    boolean isRunning() {
        return !dead && !paused;
    }

    @Override
    public long now() {
        return world.now();
    }

    @Override
    public long uptime() {
        return world.now() - World.START;
    }

    @Override
    public RandomGenerator random() {
        return world.random;
    }

    @Override
    public void later(Runnable task) {
        after(0, task);
    }

    @Override
    public Future<Void> pause(long millis) {
        Promise<Void> passed = Promise.promise();
        after(millis, passed::complete);
        return passed.future();
    }

    @Override
    public <T> Future<T> offload(Supplier<T> work) {
        return pause(world.between(1, 20)).map(passed -> work.get());
    }
}
