package dev.toolbus.bridge;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An MCP server run by the shell. What it writes to standard error appears in the bridge's own. */
final class ServerProcess {
    /** The server is somebody else's code: it gets none of the bridge's credentials. */
    private static final Pattern WITHHELD =
            Pattern.compile("(TOOLBUS|KAFKA|QUARKUS|MP_MESSAGING)_.*|OTEL_EXPORTER_OTLP_HEADERS");

    private static final int EXIT_SECONDS = 2;

    private final Process process;

    ServerProcess(String command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().keySet().removeIf(WITHHELD.asMatchPredicate());
        this.process = builder.start();
    }

    InputStream output() {
        return process.getInputStream();
    }

    synchronized void writeLine(byte[] line) throws IOException {
        OutputStream input = process.getOutputStream();
        input.write(line);
        input.write('\n');
        input.flush();
    }

    String describeExit() {
        awaitExit(List.of(process.toHandle()));
        return process.isAlive() ? "it closed its output" : "it exited with status " + process.exitValue();
    }

    /** Also ends its descendants: the server proper is usually a child of the shell, npx or uvx. */
    void stop() {
        List<ProcessHandle> tree = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        tree.forEach(ProcessHandle::destroy);
        awaitExit(tree);
        tree.forEach(ProcessHandle::destroyForcibly);
    }

    private static void awaitExit(List<ProcessHandle> processes) {
        CompletableFuture.allOf(processes.stream().map(ProcessHandle::onExit).toArray(CompletableFuture[]::new))
                .completeOnTimeout(null, EXIT_SECONDS, TimeUnit.SECONDS)
                .join();
    }
}
