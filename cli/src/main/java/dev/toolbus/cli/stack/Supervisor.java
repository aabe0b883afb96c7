package dev.toolbus.cli.stack;

import dev.toolbus.cli.stack.Program.Tier;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Waiting;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts the stack's processes, restarts any that die, and stops them all. Thread-safe. */
final class Supervisor implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofMinutes(10);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(30);
    private static final long RESTART_MILLIS = 250;
    private static final int MAX_DOUBLINGS = 6;

    private final DataDir data;
    private final Consumer<String> progress;
    private final Watchdog watchdog;
    private final Map<String, Child> children = new LinkedHashMap<>();

    /** Set once the whole stack is ready. Until then a crash fails the start. */
    private @Nullable Function<List<LocalJson.Entry>, LocalJson> description;

    private boolean closed;

    Supervisor(DataDir data, Consumer<String> progress) throws IOException {
        this.data = data;
        this.progress = progress;
        this.watchdog = new Watchdog(data.path().resolve(LocalJson.FILE));
        Pids.record(data, List.of());
    }

    void start(Program program) throws IOException {
        start(program, 0);
    }

    void awaitReady(List<Program> programs) {
        List<Program> waiting = new ArrayList<>(programs);
        boolean ready = Waiting.until(START_LIMIT, () -> {
            failIfAnyCrashed();
            for (Program program : List.copyOf(waiting)) {
                if (program.ready().getAsBoolean()) {
                    waiting.remove(program);
                    progress.accept("  " + program.name() + " is ready");
                }
            }
            return waiting.isEmpty();
        });
        if (!ready) {
            String late = waiting.get(0).name();
            throw new Failure(
                    "%s was not ready in %d minutes. %s",
                    late, START_LIMIT.toMinutes(), Logs.excerpt(data.log(late), 0));
        }
    }

    /** Writes local.json, and keeps it current from now on. */
    synchronized LocalJson publish(Function<List<LocalJson.Entry>, LocalJson> description) {
        failIfAnyCrashed();
        this.description = description;
        record();
        return description.apply(entries());
    }

    @Override
    public void close() {
        List<Child> all;
        synchronized (this) {
            closed = true;
            all = List.copyOf(children.values());
        }
        if (!all.isEmpty()) {
            progress.accept("Stopping the stack");
        }
        for (Tier tier : Tier.values()) {
            stop(all.stream()
                    .filter(child ->
                            child.program().tier() == tier && child.process().isAlive())
                    .toList());
        }
        watchdog.close();
        data.delete(LocalJson.FILE);
        data.delete(Pids.FILE);
    }

    private synchronized void start(Program program, int crashes) throws IOException {
        if (closed) {
            return;
        }
        Child child = Child.start(program, data.log(program.name()), crashes);
        children.put(program.name(), child);
        record();
        var unused = child.process().onExit().thenRun(() -> exited(child));
    }

    private synchronized void exited(Child child) {
        if (closed || (description == null && child.hasCrashed())) {
            return;
        }
        watchdog.watch(living());
        progress.accept("%s exited with code %d; restarting it (log: %s)"
                .formatted(child.program().name(), child.process().exitValue(), child.log()));
        restartLater(child.program(), child.crashesInARow());
    }

    private void restartLater(Program program, int crashes) {
        long delay = RESTART_MILLIS << Math.min(crashes, MAX_DOUBLINGS);
        CompletableFuture.delayedExecutor(delay, TimeUnit.MILLISECONDS).execute(() -> {
            try {
                start(program, crashes);
            } catch (IOException e) {
                progress.accept("Cannot restart %s yet: %s".formatted(program.name(), Failure.describe(e)));
                restartLater(program, crashes + 1);
            }
        });
    }

    private synchronized void failIfAnyCrashed() {
        if (closed) {
            throw new Failure("stopped before the stack was ready.");
        }
        for (Child child : children.values()) {
            if (child.hasCrashed()) {
                throw new Failure("%s could not start. %s", child.program().name(), child.logExcerpt());
            }
        }
    }

    private void record() {
        watchdog.watch(living());
        Pids.record(data, living());
        if (description != null) {
            data.write(LocalJson.FILE, description.apply(entries()));
        }
    }

    private List<ProcessHandle> living() {
        return children.values().stream()
                .map(Child::process)
                .filter(Process::isAlive)
                .map(Process::toHandle)
                .toList();
    }

    private List<LocalJson.Entry> entries() {
        return children.values().stream()
                .map(child -> new LocalJson.Entry(
                        child.program().name(),
                        child.process().pid(),
                        child.program().url()))
                .toList();
    }

    private void stop(List<Child> tier) {
        tier.forEach(child ->
                Posix.signal(child.program().stopSignal(), child.process().pid()));
        Waiting.until(STOP_LIMIT, () -> tier.stream().map(Child::process).noneMatch(Process::isAlive));
        for (Child child : tier) {
            if (child.process().isAlive()) {
                progress.accept("%s did not stop in %d s; killing it"
                        .formatted(child.program().name(), STOP_LIMIT.toSeconds()));
                child.process().destroyForcibly().onExit().join();
            }
        }
    }
}
