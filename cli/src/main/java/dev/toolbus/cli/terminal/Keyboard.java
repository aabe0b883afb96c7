package dev.toolbus.cli.terminal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** Line editing. The terminal is taken over only when something is first asked. */
public final class Keyboard implements AutoCloseable {
    private @Nullable Terminal terminal;
    private @Nullable LineReader messages;

    /** A line for the agent, with history. Ctrl-C clears the line; Ctrl-D gives nothing. */
    public Optional<String> message(String prompt) {
        if (messages == null) {
            messages = reader().variable(LineReader.HISTORY_FILE, historyFile()).build();
        }
        while (true) {
            try {
                String line = messages.readLine(SafeText.of(prompt).replace("%", "%%"))
                        .strip();
                if (!line.isEmpty()) {
                    return Optional.of(line);
                }
            } catch (UserInterruptException cleared) {
                if (cleared.getPartialLine().isEmpty()) {
                    Screen.ERR.line(Screen.Style.DIM, "Ctrl-D or /exit leaves.");
                }
            } catch (EndOfFileException left) {
                return Optional.empty();
            }
        }
    }

    /** An answer to the program, starting from a draft. Ctrl-C and Ctrl-D give nothing. */
    Optional<String> answer(String prompt, String draft) {
        try {
            return Optional.of(reader().build().readLine(prompt, null, draft).strip());
        } catch (UserInterruptException | EndOfFileException left) {
            return Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        if (terminal != null) {
            terminal.close();
        }
    }

    private LineReaderBuilder reader() {
        if (terminal == null) {
            try {
                terminal = TerminalBuilder.builder().system(true).dumb(true).build();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            // A terminal that was never given a size, as in some containers, would have no room for the prompt.
            if (terminal.getWidth() == 0 && !terminal.getType().startsWith(Terminal.TYPE_DUMB)) {
                terminal.setSize(new Size(80, 24));
            }
        }
        // Without this option, "!" recalls history and backslashes vanish, as in a shell.
        return LineReaderBuilder.builder().terminal(terminal).option(LineReader.Option.DISABLE_EVENT_EXPANSION, true);
    }

    /** Null where there is no home to write to: history then lasts for the session. */
    private static @Nullable Path historyFile() {
        String state = System.getenv().getOrDefault("XDG_STATE_HOME", "");
        Path folder = state.isEmpty() ? Path.of(System.getProperty("user.home"), ".local", "state") : Path.of(state);
        try {
            return Files.createDirectories(
                            folder.resolve("toolbus"),
                            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")))
                    .resolve("history");
        } catch (IOException readOnly) {
            return null;
        }
    }
}
