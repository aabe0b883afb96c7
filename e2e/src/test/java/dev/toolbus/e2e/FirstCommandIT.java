package dev.toolbus.e2e;

import static dev.toolbus.e2e.harness.Command.PROJECT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Processes;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The README's first command, as a newcomer runs it. */
@Isolated
@Tag("long")
class FirstCommandIT {
    private static final String QUESTION = "Order a Margherita for customer 0, and list my files";
    private static final Set<String> NOT_SOURCES = Set.of("target", ".git", ".toolbus", ".venv", "node_modules");

    @TempDir
    private Path scratch;

    @Test
    void worksInAFreshCopyOfTheSources() throws IOException {
        assertThat(PROJECT.resolve("README.md")).content().contains("./toolbus ask \"" + QUESTION + "\"");
        Path copy = scratch.resolve("toolbus");
        copySources(copy);

        Command.Result result = Command.toolbusIn(copy, "ask", QUESTION).run();

        assertAnswered(result, copy);
        assertThat(result.err()).contains("Building agent-service");
    }

    @Test
    void worksInTheUnpackedReleaseForAUserWhoIsNotRoot() throws IOException, InterruptedException {
        Path folder = Files.createDirectory(scratch.resolve("my programs é"));
        Process tar = new ProcessBuilder(
                        "tar",
                        "-xzf",
                        only(PROJECT.resolve("target"), ".tar.gz").toString())
                .directory(folder.toFile())
                .start();
        assertThat(tar.waitFor()).isZero();
        Path home = only(folder, "");
        Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxrwxrwx"));
        Files.setPosixFilePermissions(scratch, PosixFilePermissions.fromString("rwxr-xr-x"));

        assertAnswered(
                Command.toolbusIn(home, "ask", "--tools", "orders,files", QUESTION)
                        .notAsRoot()
                        .run(),
                home);
    }

    private static void assertAnswered(Command.Result result, Path home) {
        assertThat(result.exitCode()).as(result.err()).isZero();
        assertThat(result.err())
                .containsSubsequence("not a language model", "→ orders/place_order", "✓ orders/place_order", "tokens");
        assertThat(result.out())
                .contains("Order 1 for Jan Nowak", "1 × Margherita")
                .contains(PROJECT.resolve("tool-files/sample").toFile().list());
        assertThat(home.resolve(".toolbus/local.json")).doesNotExist();
        assertThat(Processes.mentioning(home)).isEmpty();
    }

    private static Path only(Path folder, String ending) throws IOException {
        try (Stream<Path> paths = Files.list(folder)) {
            var found = paths.filter(path -> path.toString().endsWith(ending)).toList();
            assertThat(found).hasSize(1);
            return found.get(0);
        }
    }

    private static void copySources(Path copy) throws IOException {
        Files.walkFileTree(PROJECT, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
                if (NOT_SOURCES.contains(folder.getFileName().toString())) {
                    return FileVisitResult.SKIP_SUBTREE;
                }
                Files.createDirectories(copy.resolve(PROJECT.relativize(folder)));
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                Files.copy(file, copy.resolve(PROJECT.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
                return FileVisitResult.CONTINUE;
            }
        });
    }
}
