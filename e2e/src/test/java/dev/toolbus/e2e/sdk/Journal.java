package dev.toolbus.e2e.sdk;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The file in which the conformance tools note each time that they run. */
record Journal(Path file) {
    static Journal create() {
        return new Journal(
                Unchecked.get(() -> Files.createFile(Command.scratch("journal").resolve("journal"))));
    }

    List<String> runs(String label) {
        return Unchecked.get(() -> Files.readAllLines(file)).stream()
                .filter(line -> line.split(" ", 2)[0].equals(label))
                .toList();
    }

    void awaitRuns(String label, int count) {
        eventually().until(() -> runs(label).size() >= count);
    }

    /** Lets the held calls with this label return. */
    void release(String label) {
        Unchecked.get(() -> Files.createFile(Path.of(file + "." + label)));
    }
}
