package dev.toolbus.cli.command;

import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.terminal.Keyboard;
import dev.toolbus.cli.terminal.Outcome;
import dev.toolbus.cli.terminal.Screen;
import dev.toolbus.cli.terminal.Screen.Style;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(name = "chat", description = "Talk to an agent. Piped in, each line is a question.", sortOptions = false)
public final class Chat implements Callable<Integer> {
    private static final String HELP = "Ctrl-C cancels an answer. /new starts over, /agent NAME changes the agent,"
            + " and Ctrl-D or /exit leaves.";

    /** Not a path such as /etc/hosts, which may well begin a question. */
    private static final Pattern COMMAND = Pattern.compile("/[a-z]+( +\\S+)?");

    @Mixin
    private final TalkOptions options = new TalkOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (Keyboard keyboard = new Keyboard()) {
            Conversation conversation = options.open(keyboard);
            return Screen.isInteractive() ? talk(conversation, keyboard) : answerEachLine(conversation);
        }
    }

    private static int talk(Conversation conversation, Keyboard keyboard) {
        Screen.ERR.line(Style.DIM, HELP);
        while (true) {
            Screen.ERR.line("");
            Optional<String> line = keyboard.message(conversation.agent() + "> ");
            if (line.filter(text -> !text.matches("/exit|/quit")).isEmpty()) {
                conversation
                        .resumeCommand()
                        .ifPresent(command -> Screen.ERR.line(Style.DIM, "To go on later: " + command));
                return ExitCode.OK;
            }
            try {
                take(line.get(), conversation);
            } catch (Failure failure) {
                Screen.ERR.line(Style.RED, String.valueOf(failure.getMessage()));
            }
        }
    }

    private static void take(String line, Conversation conversation) {
        if (!COMMAND.matcher(line).matches()) {
            conversation.ask(line);
        } else if (line.equals("/new") || line.startsWith("/agent ")) {
            conversation.startOver(
                    line.equals("/new")
                            ? conversation.agent()
                            : line.substring("/agent ".length()).strip());
            Screen.ERR.line(Style.DIM, "This is a new conversation.");
        } else {
            Screen.ERR.line(Style.DIM, HELP);
        }
    }

    /** Stops at the first question that is not answered, since the next may depend on it. */
    private static int answerEachLine(Conversation conversation) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            Outcome outcome = line.isBlank() ? Outcome.ANSWERED : conversation.ask(line.strip());
            if (outcome != Outcome.ANSWERED) {
                return outcome.exitCode();
            }
        }
        return ExitCode.OK;
    }
}
