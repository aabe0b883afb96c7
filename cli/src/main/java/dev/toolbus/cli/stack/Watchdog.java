package dev.toolbus.cli.stack;

import java.io.IOException;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** A shell that outlives a kill -9 of this process just long enough to kill its children and remove local.json. */
final class Watchdog implements AutoCloseable {
    /** Its input ends when this process does. Each line is the whole list of pids. */
    private static final String SCRIPT =
            "while read -r line; do pids=$line; done; [ -z \"$pids\" ] || { rm -f \"$1\"; kill -KILL $pids; }";

    private final PrintStream input;

    Watchdog(Path localJson) throws IOException {
        Process shell = new ProcessBuilder(
                        Posix.inOwnGroup(List.of("sh", "-c", SCRIPT, "toolbus-watchdog", localJson.toString())))
                .redirectErrorStream(true)
                .redirectOutput(Redirect.DISCARD)
                .start();
        input = new PrintStream(shell.getOutputStream(), true, StandardCharsets.US_ASCII);
    }

    void watch(List<ProcessHandle> children) {
        input.println(children.stream().map(child -> Long.toString(child.pid())).collect(Collectors.joining(" ")));
    }

    @Override
    public void close() {
        watch(List.of());
        input.close();
    }
}
