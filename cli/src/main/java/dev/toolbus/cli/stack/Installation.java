package dev.toolbus.cli.stack;

import java.nio.file.Files;
import java.nio.file.Path;

/** Where the programs are: in a source checkout, or in an unpacked release. */
public record Installation(Path home) {
    public static Installation current() {
        return new Installation(Path.of(System.getProperty("toolbus.home", "")).toAbsolutePath());
    }

    boolean isCheckout() {
        return Files.exists(home.resolve("pom.xml"));
    }

    public boolean has(Service service) {
        return Files.exists(isCheckout() ? home.resolve(service.module()).resolve("pom.xml") : jar(service));
    }

    Path jar(Service service) {
        String folder = isCheckout() ? service.module() + "/target/quarkus-app" : "lib/" + service.processName();
        return home.resolve(folder).resolve("quarkus-run.jar");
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
