package dev.toolbus.cli.terminal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** An output stream on which text stays text: the only escape sequences that leave it are its own colours. */
public final class Screen {
    public static final Screen OUT = new Screen(new FileOutputStream(FileDescriptor.out), isTerminal(1));
    public static final Screen ERR = new Screen(new FileOutputStream(FileDescriptor.err), isTerminal(2));

    public enum Style {
        PLAIN(0),
        BOLD(1),
        DIM(2),
        RED(31),
        GREEN(32),
        YELLOW(33),
        CYAN(36);

        private final int code;

        Style(int code) {
            this.code = code;
        }
    }

    private final PrintStream stream;
    private final boolean terminal;
    private final boolean coloured;

    public Screen(OutputStream stream, boolean terminal) {
        this.stream = new PrintStream(stream, true, StandardCharsets.UTF_8);
        this.terminal = terminal;
        this.coloured = terminal
                && System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
                && !"dumb".equals(System.getenv("TERM"));
    }

    /** Whether a person can both see a question and type an answer. */
    public static boolean isInteractive() {
        return isTerminal(0) && isTerminal(1);
    }

    public static boolean isInputTerminal() {
        return isTerminal(0);
    }

    private static boolean isTerminal(int descriptor) {
        return System.getProperty("toolbus.terminals", "").contains(Integer.toString(descriptor));
    }

    public boolean isTerminal() {
        return terminal;
    }

    public Screen print(Style style, String text) {
        String safe = SafeText.of(text);
        stream.print(coloured && style != Style.PLAIN ? "\033[" + style.code + "m" + safe + "\033[0m" : safe);
        return this;
    }

    public void line(Style style, String text) {
        print(style, text);
        stream.println();
    }

    public void line(String text) {
        line(Style.PLAIN, text);
    }

    /** One line that parses back to the same value. */
    public void json(JsonNode value) {
        stream.println(SafeText.json(value));
    }
}
