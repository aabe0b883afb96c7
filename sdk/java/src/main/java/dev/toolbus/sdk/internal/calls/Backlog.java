package dev.toolbus.sdk.internal.calls;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The calls that this instance has read and not finished. Each tool has its own slots and queue, so a slow tool holds up
 * no other. A second delivery of a running call waits for the first. It only decides: methods return what to start.
 */
final class Backlog {
    static final int MAX_CALLS = 10_000;
    static final long MAX_BYTES = 32L * 1024 * 1024;

    private static final class Lane {
        final Queue<Delivery> waiting = new ArrayDeque<>();
        int running;
    }

    private record Running(Delivery delivery, List<Delivery> duplicates) {}

    private final int slotsPerTool;
    private final Map<String, Lane> lanes = new HashMap<>();
    private final Map<String, Running> runningByKey = new HashMap<>();
    private int calls;
    private long bytes;
    private boolean closed;

    Backlog(int slotsPerTool) {
        if (slotsPerTool < 1) {
            throw new IllegalArgumentException(
                    "toolbus.concurrency is %d. Set it to 1 or more.".formatted(slotsPerTool));
        }
        this.slotsPerTool = slotsPerTool;
    }

    synchronized List<Delivery> add(Delivery delivery) {
        calls++;
        bytes += delivery.bytes();
        lane(delivery).waiting.add(delivery);
        return fillSlots(delivery);
    }

    /**
     * Frees the slot of a delivery that was handled.
     *
     * @param answered whether the call has its final result; if not, a second delivery is a retry and runs
     */
    synchronized List<Delivery> finish(Delivery delivery, boolean answered) {
        Running running = runningByKey.remove(delivery.call().idempotencyKey());
        Lane lane = lane(delivery);
        lane.running--;
        settle(delivery);
        if (running != null) {
            running.duplicates().forEach(answered ? this::settle : lane.waiting::add);
        }
        notifyAll();
        return fillSlots(delivery);
    }

    /** Takes out calls that have not started. Their offsets stay unfinished. */
    synchronized List<Delivery> removeWaiting(Predicate<Delivery> which) {
        List<Delivery> removed = new ArrayList<>();
        Stream.concat(
                        lanes.values().stream().map(lane -> lane.waiting),
                        runningByKey.values().stream().map(Running::duplicates))
                .forEach(queue -> queue.removeIf(delivery -> which.test(delivery) && removed.add(delivery)));
        removed.forEach(this::forget);
        return removed;
    }

    synchronized List<Delivery> running(Predicate<Delivery> which) {
        return runningByKey.values().stream()
                .map(Running::delivery)
                .filter(which)
                .toList();
    }

    /** Blocks until none of these calls is running, and says whether that came in time. */
    synchronized boolean awaitFinished(Predicate<Delivery> which, Duration timeout) {
        long end = System.nanoTime() + timeout.toNanos();
        try {
            while (!running(which).isEmpty()) {
                long left = end - System.nanoTime();
                if (left <= 0) {
                    return false;
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** From now on nothing starts. */
    synchronized void close() {
        closed = true;
    }

    synchronized boolean isClosed() {
        return closed;
    }

    synchronized boolean hasRoom() {
        return !closed && calls < MAX_CALLS && bytes < MAX_BYTES;
    }

    synchronized int slotsTaken() {
        return runningByKey.size();
    }

    synchronized int size() {
        return calls;
    }

    private List<Delivery> fillSlots(Delivery inLane) {
        Lane lane = lane(inLane);
        List<Delivery> starting = new ArrayList<>(1);
        while (!closed && lane.running < slotsPerTool && !lane.waiting.isEmpty()) {
            Delivery next = lane.waiting.remove();
            Running first =
                    runningByKey.putIfAbsent(next.call().idempotencyKey(), new Running(next, new ArrayList<>()));
            if (first == null) {
                lane.running++;
                starting.add(next);
            } else {
                first.duplicates().add(next);
            }
        }
        if (lane.running == 0 && lane.waiting.isEmpty()) {
            lanes.remove(inLane.call().tool());
        }
        return starting;
    }

    private Lane lane(Delivery delivery) {
        return lanes.computeIfAbsent(delivery.call().tool(), tool -> new Lane());
    }

    private void settle(Delivery delivery) {
        delivery.finish();
        forget(delivery);
    }

    private void forget(Delivery delivery) {
        calls--;
        bytes -= delivery.bytes();
    }
}
