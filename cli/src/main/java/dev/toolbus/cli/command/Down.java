package dev.toolbus.cli.command;

import dev.toolbus.cli.stack.DataDir;
import dev.toolbus.cli.stack.Pids;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.support.Waiting;
import dev.toolbus.cli.terminal.Screen;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "down", description = "Stop the local stack. Its data stays.")
public final class Down implements Runnable {
    private static final Duration LIMIT = Duration.ofSeconds(100);

    @Mixin
    private final DataOption data = new DataOption();

    @Override
    public void run() {
        DataDir dir = data.dir();
        if (!dir.isInUse()) {
            Pids.clearLeftovers(dir);
            Screen.OUT.line("No stack is running on " + dir.path() + ".");
            return;
        }
        boolean stopped = Waiting.until(LIMIT, () -> {
            Pids.supervisor(dir).ifPresent(ProcessHandle::destroy);
            return Waiting.until(Duration.ofSeconds(5), () -> !dir.isInUse());
        });
        if (!stopped) {
            throw new Failure(
                    "the stack on %s did not stop in %d s. Its processes are listed in pids.json there.",
                    dir.path(), LIMIT.toSeconds());
        }
        Screen.OUT.line("Stopped. The data stays in " + dir.path() + ".");
    }
}
