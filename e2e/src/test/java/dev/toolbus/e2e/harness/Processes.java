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
