package dev.toolbus.e2e.harness;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

public final class Processes {
    private Processes() {}

    /** Sends a signal, such as {@code KILL} or {@code STOP}, and tells whether there was a process to take it. */
    public static boolean signal(String signal, long pid) {
        return Unchecked.get(() -> new ProcessBuilder("sh", "-c", "kill -" + signal + " " + pid)
                        .start()
                        .waitFor())
                == 0;
    }

    /** Also to its children: PostgreSQL serves each connection from a process of its own. */
    public static void signalTree(String signal, long pid) {
        signal(signal, pid);
        ProcessHandle.of(pid).stream()
                .flatMap(ProcessHandle::descendants)
                .forEach(child -> signal(signal, child.pid()));
    }

    /** Starts a server that ends with the tests at the latest. */
    public static Process serve(List<String> command, Path log) {
        Process process = Unchecked.get(new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))::start);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> kill(process)));
        return process;
    }

    static void await(Process process, Path log) {
        if (process.onExit().join().exitValue() != 0) {
            throw new AssertionError(read(log));
        }
    }

    /** SIGKILL, also for its children. Returns when all are gone. */
    static void kill(Process process) {
        if (process.isAlive()) {
            signal("STOP", process.pid());
            List<ProcessHandle> children = process.descendants().toList();
            children.forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly().onExit().join();
            Eventually.eventually().until(() -> children.stream().noneMatch(child -> isRunning(child.pid())));
        }
    }

    /** A process that has exited but has not been reaped has no command, and does not count. */
    public static boolean isRunning(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .isPresent();
    }

    /** The command lines that name the path. */
    public static List<String> mentioning(Path path) {
        return ProcessHandle.allProcesses()
                .flatMap(process -> process.info().commandLine().stream())
                .filter(line -> line.contains(path.toString()))
                .toList();
    }

    /** A file that a process may be writing, and so may end within a character. */
    static String read(Path output) {
        return new String(Unchecked.get(() -> Files.readAllBytes(output)), StandardCharsets.UTF_8);
    }
}
