package dev.toolbus.e2e.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** One invocation of {@code toolbus}, with its output kept in files. */
public final class Command {
    /** The checkout under test. */
    public static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();

    /** An invocation may have to build the project first. */
    static final Duration LIMIT = Duration.ofMinutes(12);

    static final List<String> AS_NOBODY = List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups");

    public record Result(int exitCode, String out, String err) {}

    private final Path scratch = scratch("command");
    private final ProcessBuilder builder;
    private String input = "";
    private Process process;

    private Command(Path home, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(home.resolve("toolbus").toString()));
        command.addAll(arguments);
        builder = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectOutput(scratch.resolve("out").toFile())
                .redirectError(scratch.resolve("err").toFile());
        builder.environment().keySet().removeIf(name -> name.matches("TOOLBUS_(URL|TOKEN|DATA|MODEL_API_KEY)"));
        // Tests are too short for the optimising compiler to repay its time.
        builder.environment().putIfAbsent("TOOLBUS_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    }

    public static Command toolbus(String... arguments) {
        return toolbusIn(PROJECT, arguments);
    }

    /** The command of another checkout, or of an unpacked release. */
    public static Command toolbusIn(Path home, String... arguments) {
        return new Command(home, List.of(arguments));
    }

    /** For tests that use its jar before any stack has started. Any invocation builds it if it is out of date. */
    public static void buildCli() {
        Result help = toolbus("--help").run();
        if (help.exitCode() != 0) {
            throw new AssertionError(help.err());
        }
    }

    /** A new folder under e2e/target/scratch, which stays for whoever has to find out why a test failed. */
    public static Path scratch(String prefix) {
        return Unchecked.get(() -> Files.createTempDirectory(
                Files.createDirectories(PROJECT.resolve("e2e/target/scratch")), prefix + "-"));
    }

    public Command env(String name, String value) {
        builder.environment().put(name, value);
        return this;
    }

    public Command input(String text) {
        input = text;
        return this;
    }

    /** When the tests run as root, which they can on Linux only, runs the command as nobody. */
    public Command notAsRoot() {
        if (System.getProperty("user.name").equals("root")) {
            builder.command().addAll(0, AS_NOBODY);
        }
        return this;
    }

    public Result run() {
        return start().await();
    }

    /** In a pseudo-terminal. Tests that run in the background ignore SIGINT, and the command must not inherit that. */
    public Keys startInTerminal() {
        String line = builder.command().stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "exec ", ""));
        builder.command(
                System.getProperty("os.name").startsWith("Mac")
                        ? List.of("script", "-q", "/dev/null", "sh", "-c", line)
                        : List.of("env", "--default-signal=INT", "script", "-qec", line, "/dev/null"));
        return new Keys(env("TERM", "xterm")
                .env("SHELL", "/bin/sh")
                .env("XDG_STATE_HOME", scratch.toString())
                .launch());
    }

    public Command start() {
        builder.redirectInput(Unchecked.get(() -> Files.writeString(scratch.resolve("in"), input))
                .toFile());
        return launch();
    }

    private Command launch() {
        process = Unchecked.get(builder::start);
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
        return this;
    }

    public Result await() {
        if (!Unchecked.get(() -> process.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS))) {
            throw new AssertionError(builder.command() + " did not end:\n" + out() + err());
        }
        return new Result(process.exitValue(), out(), err());
    }

    /** Sends SIGTERM and waits. */
    public Result stop() {
        process.destroy();
        return await();
    }

    public Process process() {
        return process;
    }

    public String out() {
        return Processes.read(scratch.resolve("out"));
    }

    public String err() {
        return Processes.read(scratch.resolve("err"));
    }
}
