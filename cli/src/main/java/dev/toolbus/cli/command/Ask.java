package dev.toolbus.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.cli.client.LiveRun;
import dev.toolbus.cli.terminal.Outcome;
import dev.toolbus.cli.terminal.RunView;
import dev.toolbus.cli.terminal.Screen;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "ask", description = "Ask an agent one question, and watch it work.", sortOptions = false)
public final class Ask implements Callable<Integer> {
    @Mixin
    private final TalkOptions options = new TalkOptions();

    @Parameters(arity = "1..*", paramLabel = "QUESTION", description = "The question.")
    private List<String> words = List.of();

    @Override
    public Integer call() throws IOException, InterruptedException {
        RunView view = new RunView(Screen.OUT, Screen.ERR);
        JsonNode run = new LiveRun(options.connectOrStart(), options.request(String.join(" ", words))).follow(event -> {
            if (!options.json.wanted) {
                view.accept(event);
            }
            return !event.name().equals("approval.requested");
        });
        if (options.json.wanted) {
            Screen.OUT.json(run);
        }
        return Outcome.of(run).exitCode();
    }
}
