package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Failure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** In a checkout, builds those services whose sources are newer than their jars. */
final class Build {
    private static final Pattern MODULE_STARTED = Pattern.compile("\\[INFO] Building (\\S+) \\S+ +(\\[\\d+/\\d+])");

    private final Installation installation;
    private final Path home;
    private final boolean trusted;

    /** With {@code trusted}, only services that have no jar at all are built. */
    Build(Installation installation, boolean trusted) {
        this.trusted = trusted;
        this.installation = installation;
        this.home = installation.home();
    }

    void bringUpToDate(List<Service> services, Path log, Consumer<String> progress)
            throws IOException, InterruptedException {
        if (stale(services).isEmpty()) {
            return;
        }
        Path lockFile = home.resolve("cli/target/build.lock");
        try (FileChannel lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            if (lock.tryLock() == null) {
                progress.accept("Waiting for another toolbus command to finish building");
                lock.lock();
            }
            List<Service> stale = stale(services);
            if (!stale.isEmpty()) {
                runMaven(stale, log, progress);
            }
        }
    }

    List<Service> stale(List<Service> services) throws IOException {
        List<Service> stale = new ArrayList<>();
        for (Service service : services) {
            Path jar = installation.jar(service);
            if (installation.isCheckout()
                    && (!Files.exists(jar) || (!trusted && changedSince(service, Files.getLastModifiedTime(jar))))) {
                stale.add(service);
            }
        }
        return stale;
    }

    /** Folders count too: their dates tell of deleted files. */
    private boolean changedSince(Service service, FileTime built) throws IOException {
        List<String> modules = new ArrayList<>(List.of("", "protocol", service.module()));
        if (service != Service.ORCHESTRATOR) {
            modules.addAll(List.of("sdk/java", "text"));
        }
        if (service.usesDatabase()) {
            modules.add("database");
        }
        for (String module : modules) {
            for (String input : List.of("pom.xml", "src/main")) {
                if (hasNewer(home.resolve(module).resolve(input), built)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean hasNewer(Path root, FileTime time) throws IOException {
        if (!Files.exists(root)) {
            return false;
        }
        try (Stream<Path> newer = Files.find(
                root, Integer.MAX_VALUE, (path, file) -> file.lastModifiedTime().compareTo(time) > 0)) {
            return newer.findAny().isPresent();
        }
    }

    private void runMaven(List<Service> services, Path log, Consumer<String> progress)
            throws IOException, InterruptedException {
        String modules = services.stream().map(Service::module).collect(Collectors.joining(","));
        progress.accept("Building %s (log: %s)".formatted(modules.replace(",", ", "), log));
        ProcessBuilder builder = new ProcessBuilder(
                        "./mvnw", "-B", "-Dquick", "-Dmaven.test.skip", "-pl", modules, "-am", "package")
                .directory(home.toFile())
                .redirectErrorStream(true);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Process maven = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(maven::destroy));
        try (BufferedReader output = maven.inputReader(StandardCharsets.UTF_8);
                Writer copy = Files.newBufferedWriter(log)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                copy.append(line).append('\n').flush();
                Matcher started = MODULE_STARTED.matcher(line);
                if (started.matches()) {
                    progress.accept("  " + started.group(2) + " " + started.group(1));
                }
            }
        }
        if (maven.waitFor() != 0) {
            throw new Failure("the build failed. %s", Logs.excerpt(log, 0));
        }
    }
}
