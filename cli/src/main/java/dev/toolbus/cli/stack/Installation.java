package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Where the programs are: in a source checkout, or in an unpacked release. */
public record Installation(Path home) {
    public static Installation current() {
        return new Installation(Path.of(System.getProperty("toolbus.home", "")).toAbsolutePath());
    }

    boolean isCheckout() {
        return Files.exists(home.resolve("pom.xml"));
    }

    Path jar(Service service) {
        String folder = isCheckout() ? service.module() + "/target/quarkus-app" : "lib/" + service.processName();
        return home.resolve(folder).resolve("quarkus-run.jar");
    }

    /** What {@code -Dnative} has built. */
    Path executable(Service service) {
        Path target = home.resolve(service.module()).resolve("target");
        try (Stream<Path> built = Files.isDirectory(target) ? Files.list(target) : Stream.empty()) {
            return built.filter(file -> file.toString().endsWith("-runner"))
                    .findFirst()
                    .orElseThrow(() -> new Failure(
                            "TOOLBUS_NATIVE names %s, which has no executable. Build it: ./mvnw -Dnative -pl %s -am package",
                            service.module(), service.module()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path sampleFiles() {
        return home.resolve(isCheckout() ? "tool-files/sample" : "sample");
    }

    /** For what can be made again. Stacks share it unless the installation is read-only. */
    Path cache(DataDir data) {
        Path own = home.resolve(isCheckout() ? "cli/target" : "lib/cli");
        return (Files.isWritable(own) ? own : data.path()).resolve("cache");
    }
}
