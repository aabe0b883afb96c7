package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The processes of a stack from its first moment, so that {@code down} and the next {@code up} can find them. */
public record Pids(Pid supervisor, List<Pid> children) {
    static final String FILE = "pids.json";

    /** The start time tells the process from a later one with the same number. */
    record Pid(long pid, long startedAt) {
        /** The system derives start times from the clock, which may be adjusted. */
        private static final long TOLERANCE_SECONDS = 2;

        static Pid of(ProcessHandle process) {
            return new Pid(
                    process.pid(),
                    process.info().startInstant().orElse(Instant.EPOCH).getEpochSecond());
        }

        Optional<ProcessHandle> find() {
            return ProcessHandle.of(pid)
                    .filter(found -> Math.abs(of(found).startedAt - startedAt) <= TOLERANCE_SECONDS);
        }
    }

    static void record(DataDir data, List<ProcessHandle> children) {
        data.write(
                FILE,
                new Pids(
                        Pid.of(ProcessHandle.current()),
                        children.stream().map(Pid::of).toList()));
    }

    /** Meaningful only while the folder is in use: then the lock proves that the process is the one recorded. */
    public static Optional<ProcessHandle> supervisor(DataDir data) {
        return data.read(FILE, Pids.class).flatMap(pids -> ProcessHandle.of(pids.supervisor.pid));
    }

    /** Ends what a stack that was killed together with its watchdog has left. The folder must not be in use. */
    public static void clearLeftovers(DataDir data) {
        List<ProcessHandle> left = data.read(FILE, Pids.class).stream()
                .flatMap(pids -> pids.children.stream())
                .flatMap(child -> child.find().stream())
                .toList();
        left.forEach(ProcessHandle::destroyForcibly);
        // A process that nobody has reaped still counts as alive, but has no command any more.
        Waiting.until(
                Duration.ofSeconds(10),
                () -> left.stream().allMatch(process -> process.info().command().isEmpty()));
        data.delete(LocalJson.FILE);
        data.delete(FILE);
    }
}
