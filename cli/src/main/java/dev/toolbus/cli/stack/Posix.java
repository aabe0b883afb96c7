package dev.toolbus.cli.stack;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What Java's process API lacks. */
final class Posix {
    /** macOS has no setsid command, but it has Perl. */
    private static final List<String> OWN_GROUP = firstThatWorks(
                    List.of(List.of("setsid"), List.of("perl", "-e", "setpgrp; exec @ARGV", "--")))
            .orElse(List.of());

    private Posix() {}

    /** Keeps the terminal's Ctrl-C from the process, which the supervisor will stop in its turn. The pid is its own. */
    static List<String> inOwnGroup(List<String> command) {
        return join(OWN_GROUP, command);
    }

    /** The first of these command prefixes under which this machine runs a program. */
    static Optional<List<String>> firstThatWorks(List<List<String>> prefixes) {
        return prefixes.stream()
                .filter(prefix -> succeeds(join(prefix, List.of("true"))))
                .findFirst();
    }

    static List<String> join(List<String> prefix, List<String> command) {
        return Stream.concat(prefix.stream(), command.stream()).toList();
    }

    /** Also wakes the process, in case it was paused. */
    static void signal(String signal, long pid) {
        succeeds(List.of("sh", "-c", "kill -%s %d && kill -CONT %d".formatted(signal, pid, pid)));
    }

    private static boolean succeeds(List<String> command) {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException notInstalled) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
