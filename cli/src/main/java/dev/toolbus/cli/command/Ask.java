package dev.toolbus.cli.command;

import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.terminal.Keyboard;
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

    @Parameters(paramLabel = "QUESTION", description = "The question. Without one, it is read from standard input.")
    private List<String> words = List.of();

    @Override
    public Integer call() throws IOException, InterruptedException {
        String question = words.isEmpty() && !Screen.isInputTerminal()
                ? TextInput.read("standard input", System.in).strip()
                : String.join(" ", words);
        if (question.isBlank()) {
            throw new Failure("there is no question. Write one, as in: toolbus ask \"What is 6 * 7?\"");
        }
        try (Keyboard keyboard = new Keyboard()) {
            return options.open(keyboard).ask(question).exitCode();
        }
    }
}
