package dev.toolbus.cli;

import dev.toolbus.cli.command.Agents;
import dev.toolbus.cli.command.Apply;
import dev.toolbus.cli.command.Ask;
import dev.toolbus.cli.command.Catalog;
import dev.toolbus.cli.command.Chat;
import dev.toolbus.cli.command.Down;
import dev.toolbus.cli.command.Runs;
import dev.toolbus.cli.command.Status;
import dev.toolbus.cli.command.Tokens;
import dev.toolbus.cli.command.Tools;
import dev.toolbus.cli.command.Up;
import dev.toolbus.cli.support.Failure;
import dev.toolbus.cli.terminal.Screen;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

@Command(
        name = "toolbus",
        description = "Runs a local Toolbus stack, and talks to a local or remote one.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        usageHelpAutoWidth = true,
        versionProvider = Toolbus.Version.class)
public final class Toolbus {
    private static final List<Class<?>> COMMANDS = List.of(
            Up.class,
            Status.class,
            Down.class,
            Ask.class,
            Chat.class,
            Agents.class,
            Tools.class,
            Runs.class,
            Apply.class,
            Catalog.class,
            Tokens.class);

    private Toolbus() {}

    public static void main(String[] arguments) {
        CommandLine toolbus = new CommandLine(new Toolbus());
        commandsFor(arguments).forEach(toolbus::addSubcommand);
        System.exit(toolbus.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((mistake, given) -> explain(mistake))
                .setExecutionExceptionHandler(Toolbus::report)
                .execute(arguments));
    }

    /** Only the one that is named, if any: reading every command's annotations takes a third of a short run. */
    private static List<Class<?>> commandsFor(String[] arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        return named.isEmpty() ? COMMANDS : named;
    }

    private static int explain(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        Screen.ERR.line("toolbus: " + mistake.getMessage());
        UnmatchedArgumentException.printSuggestions(mistake, command.getErr());
        if (command.getSubcommands().isEmpty()) {
            Screen.ERR.line(
                    "See `%s --help`.".formatted(command.getCommandSpec().qualifiedName()));
        } else {
            command.usage(command.getErr());
        }
        return ExitCode.USAGE;
    }

    private static int report(Exception problem, CommandLine command, ParseResult given) throws Exception {
        if (problem instanceof Failure) {
            Screen.ERR.line("toolbus: " + problem.getMessage());
        } else if (problem instanceof IOException) {
            Screen.ERR.line("toolbus: " + Failure.describe(problem));
        } else if (problem instanceof UncheckedIOException unchecked) {
            Screen.ERR.line("toolbus: " + Failure.describe(unchecked));
        } else {
            throw problem;
        }
        return ExitCode.SOFTWARE;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"toolbus " + Toolbus.class.getPackage().getImplementationVersion()};
        }
    }
}
