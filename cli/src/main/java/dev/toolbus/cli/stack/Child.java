package dev.toolbus.cli.stack;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/**
 * One life of a program.
 *
 * @param logStart where in the log this life begins
 * @param crashes how many lives in a row have ended early by themselves before this one
 */
record Child(Program program, Process process, Path log, long logStart, long startedNanos, int crashes) {
    private static final Set<Integer> KILLED_OR_TERMINATED = Set.of(128 + 9, 128 + 15);
    private static final Duration STEADY = Duration.ofMinutes(1);

    /** Given by name to the processes that need them, and inherited by none. */
    private static final List<String> SECRETS =
            List.of("TOOLBUS_ADMIN_TOKEN", "TOOLBUS_TOKEN", "TOOLBUS_DATABASE_PASSWORD", StackPlan.MODEL_KEY_VARIABLE);

    static Child start(Program program, Path log, int crashes) throws IOException {
        long logStart = Logs.prepare(log);
        ProcessBuilder builder = new ProcessBuilder(Posix.inOwnGroup(program.command()))
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(log.toFile()));
        SECRETS.forEach(builder.environment()::remove);
        builder.environment().putAll(program.environment());
        Process process = builder.start();
        process.getOutputStream().close();
        return new Child(program, process, log, logStart, System.nanoTime(), crashes);
    }

    boolean hasCrashed() {
        return !process.isAlive() && !KILLED_OR_TERMINATED.contains(process.exitValue());
    }

    int crashesInARow() {
        return hasCrashed() && System.nanoTime() - startedNanos < STEADY.toNanos() ? crashes + 1 : 0;
    }

    String logExcerpt() {
        return Logs.excerpt(log, logStart);
    }
}
