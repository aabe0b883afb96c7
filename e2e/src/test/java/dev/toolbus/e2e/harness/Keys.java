package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** A person at a command's terminal. */
public final class Keys {
    private final Command command;
    private final PrintStream keyboard;
    private int read;

    Keys(Command command) {
        this.command = command;
        this.keyboard = new PrintStream(command.process().getOutputStream(), true, StandardCharsets.UTF_8);
    }

    /** Waits for the text to appear after what has been read. */
    public Keys after(String text) {
        eventually()
                .untilAsserted(() -> assertThat(command.out().substring(read)).contains(text));
        read = command.out().indexOf(text, read) + text.length();
        return this;
    }

    public void type(String keys) {
        keyboard.print(keys);
    }

    public Command command() {
        return command;
    }
}
