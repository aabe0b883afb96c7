package dev.toolbus.e2e.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.util.function.UnaryOperator;

final class ExampleFile {
    private ExampleFile() {}

    /** Applies a file under examples/ with {@code toolbus apply}, as it is but for its agents' model. */
    static void apply(Stack stack, String path, String model) throws IOException {
        apply(stack, path, model, UnaryOperator.identity());
    }

    static void apply(Stack stack, String path, String model, UnaryOperator<String> edit) throws IOException {
        String file = edit.apply(
                        Files.readString(Command.PROJECT.resolve("examples").resolve(path)))
                .replaceAll("(?m)^ {4}description:", "    model: " + model + "\n$0");
        Command.Result applied = stack.toolbus("apply", "-f", "-").input(file).run();
        assertThat(applied.exitCode()).as(applied.err()).isZero();
    }
}
