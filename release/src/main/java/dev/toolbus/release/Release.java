package dev.toolbus.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What a release holds. The {@code toolbus} script and the command's {@code Installation} know this layout. */
public final class Release {
    private static final List<String> SERVICES = List.of(
            "agent-service",
            "tool-weather",
            "tool-orders",
            "tool-files",
            "tool-catalog",
            "tool-web",
            "mcp-bridge",
            "examples/calculator");

    private Release() {}

    /** Takes the project's folder, in which every other module has been packaged, and the release's name. */
    public static void main(String[] arguments) throws IOException {
        Path project = Path.of(arguments[0]);
        String name = arguments[1];
        Path file = Files.createDirectories(project.resolve("target")).resolve(name + ".tar.gz");
        try (Archive archive = new Archive(file, name)) {
            for (String path : List.of("toolbus", "README.md", "LICENSE", "docs")) {
                archive.add(project.resolve(path), path);
            }
            archive.add(project.resolve("tool-files/sample"), "sample");
            archive.add(project.resolve("cli/target/toolbus-cli.jar"), "lib/cli/toolbus-cli.jar");
            archive.add(project.resolve("cli/target/lib"), "lib/cli/lib");
            for (String service : SERVICES) {
                Path module = project.resolve(service);
                archive.add(module.resolve("target/quarkus-app"), "lib/" + module.getFileName());
            }
        }
    }
}
