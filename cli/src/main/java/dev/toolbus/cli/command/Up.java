package dev.toolbus.cli.command;

import dev.toolbus.cli.stack.LocalJson;
import dev.toolbus.cli.stack.LocalStack;
import dev.toolbus.cli.stack.Service;
import dev.toolbus.cli.stack.StackPlan;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Screen.Style;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
        name = "up",
        description = "Run Kafka, PostgreSQL, the orchestrator and the tools until Ctrl-C.",
        sortOptions = false)
public final class Up implements Callable<Integer> {
    private static final int DEFAULT_PORT = 8080;

    @Mixin
    private final DataOption data = new DataOption();

    @Mixin
    private final StackOptions options = new StackOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Instant start = Instant.now();
        StackPlan plan = options.plan(DEFAULT_PORT);
        LocalJson local = LocalStack.start(data.dir(), plan, line -> Screen.ERR.line(Style.DIM, line));
        banner(local, plan, Duration.between(start, Instant.now()));
        Thread.currentThread().join();
        return ExitCode.OK;
    }

    private void banner(LocalJson local, StackPlan plan, Duration took) {
        Screen out = Screen.OUT;
        List<String> tools = plan.tools().stream().map(Service::serviceName).toList();
        out.line(Style.GREEN, "\nToolbus is up, after %d s. Ctrl-C stops it.\n".formatted(took.toSeconds()));
        // Output that is not a terminal is likely a log, where the token must not go.
        out.line("  Console  " + local.url() + (out.isTerminal() ? "/#token=" + local.token() : "/"));
        out.line("  API      %s/v1, with the token in %s"
                .formatted(local.url(), data.dir().path().resolve(LocalJson.FILE)));
        out.line("  Tools    " + (tools.isEmpty() ? "none" : String.join(", ", tools)));
        out.line("  Model    " + ModelNotice.describe(local.api().get("/v1/models/default"), "\n           "));
        out.line("\nIn another terminal: ./" + data.suggest("chat"));
    }
}
