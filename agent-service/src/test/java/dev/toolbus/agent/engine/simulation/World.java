package dev.toolbus.agent.engine.simulation;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The virtual clock, the seeded choices, and the record of what happened and what went wrong. */
final class World {
    static final long START = 1_700_000_000_000L;

    /** Far more than any history needs, so only a loop that lets no time pass gets here. */
    private static final int MAX_TASKS = 2_000_000;

    private record Timer(long at, int order, Runnable task) implements Comparable<Timer> {
        @Override
        public int compareTo(Timer other) {
            return at == other.at ? Integer.compare(order, other.order) : Long.compare(at, other.at);
        }
    }

    final RandomGenerator random;
    final Map<Occurrence, Integer> occurrences = new EnumMap<>(Occurrence.class);
    final Set<Guarantee.Violation> violations = new LinkedHashSet<>();
    final List<String> trace = new ArrayList<>();

    /** The chance of each small fault. It is 0 in a calm history, and once the faults have stopped. */
    double faultRate;

    private final boolean tracing;
    private final Queue<Runnable> ready = new ArrayDeque<>();
    private final Queue<Timer> timers = new PriorityQueue<>();
    private long now = START;
    private int tasks;

    World(long seed, boolean tracing) {
        this.random = new SplittableRandom(seed);
        this.tracing = tracing;
    }

    long now() {
        return now;
    }

    /** Tasks for the same moment run in the order in which they were given. */
    void after(long millis, Runnable task) {
        tasks++;
        if (millis <= 0) {
            ready.add(task);
        } else {
            timers.add(new Timer(now + millis, tasks, task));
        }
    }

    void every(long millis, Runnable task) {
        after(millis, () -> {
            every(millis, task);
            task.run();
        });
    }

    void runFor(long millis) {
        long end = now + millis;
        while (tasks < MAX_TASKS) {
            if (!ready.isEmpty()) {
                run(ready.remove());
            } else if (!timers.isEmpty() && timers.element().at() <= end) {
                now = timers.element().at();
                while (!timers.isEmpty() && timers.element().at() == now) {
                    ready.add(timers.remove().task());
                }
            } else {
                break;
            }
        }
        now = end;
        check(tasks < MAX_TASKS, Guarantee.RUNS_END, "an engine spins");
    }

    private void run(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException uncaught) {
            threw("a task threw", uncaught);
        }
    }

    void threw(String what, Throwable fault) {
        check(
                false,
                Guarantee.RUNS_END,
                "%s: %s at %s",
                what,
                fault,
                Stream.of(fault.getStackTrace()).limit(4).toList());
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Whether that fault happens now. {@code weight} scales the history's rate. */
    boolean fault(Occurrence fault, double weight, Object subject) {
        boolean happens = faultRate > 0 && chance(faultRate * weight);
        if (happens) {
            note(fault, subject);
        }
        return happens;
    }

    void note(Occurrence what, Object subject) {
        count(what, true);
        log("%s %s", what, subject);
    }

    void count(Occurrence what, boolean happened) {
        if (happened) {
            occurrences.merge(what, 1, Integer::sum);
        }
    }

    @FormatMethod
    void log(String format, Object... values) {
        if (tracing) {
            trace.add("%6d %s".formatted(now - START, format.formatted(values)));
        }
    }

    /** Records instead of throwing, because the engine would catch what a port throws. */
    @FormatMethod
    void check(boolean holds, Guarantee guarantee, String format, Object... values) {
        if (!holds) {
            Guarantee.Violation violation = new Guarantee.Violation(guarantee, format.formatted(values));
            if (violations.add(violation)) {
                log("%s", violation);
            }
        }
    }
}
