package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** An instance of a tool service that a test runs beside a stack, as a team would. */
public final class ToolProcess implements AutoCloseable {
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private static final Path PYTHON = Command.PROJECT.resolve("sdk/python/.venv/bin/python");

    private final Path log = Command.scratch("tool").resolve("log");
    private final Process process;
    private final Api probes;

    /** The command that runs a module's Quarkus application, as an executable if {@code TOOLBUS_NATIVE} names it. */
    public static List<String> quarkus(String module) {
        return executable(module).map(file -> List.of(file, "-Xmx192m")).orElseGet(() -> onTheJvm(module));
    }

    /** Empty unless {@code TOOLBUS_NATIVE} names the module. */
    public static Optional<String> executable(String module) {
        if (!List.of(System.getenv().getOrDefault("TOOLBUS_NATIVE", "").split(",", -1))
                .contains(module)) {
            return Optional.empty();
        }
        File[] built = Command.PROJECT
                .resolve(module)
                .resolve("target")
                .toFile()
                .listFiles((folder, name) -> name.endsWith("-runner"));
        if (built == null || built.length != 1) {
            throw new AssertionError(module + "/target must hold one executable: e2e/native builds it");
        }
        return Optional.of(built[0].toString());
    }

    private static List<String> onTheJvm(String module) {
        Path jar = Command.PROJECT.resolve(module).resolve("target/quarkus-app/quarkus-run.jar");
        if (!Files.exists(jar)) {
            throw new AssertionError("build it first: ./mvnw -Dquick -pl %s -am package".formatted(module));
        }
        return List.of(JAVA, "-Xmx192m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", jar.toString());
    }

    /** The command that runs a script on the Python SDK. */
    public static List<String> python(String script) {
        return List.of(python(), Command.PROJECT.resolve(script).toString());
    }

    /** The interpreter that has the SDK. Without one the test is skipped, except in CI. */
    public static String python() {
        assumeTrue(
                Files.exists(PYTHON) || "true".equals(System.getenv("CI")), "sdk/python/check has made no environment");
        return PYTHON.toString();
    }

    /** Starts it with the stack's addresses and admin token, which the environment given here may replace. */
    public ToolProcess(Stack stack, List<String> command, String service, Map<String, String> environment) {
        String port = Integer.toString(Loopback.freePorts());
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment()
                .putAll(Map.of(
                        "TOOLBUS_SERVICE",
                        service,
                        "TOOLBUS_URL",
                        stack.api().url(),
                        "TOOLBUS_TOKEN",
                        stack.api().token(),
                        "KAFKA_BOOTSTRAP_SERVERS",
                        stack.kafka(),
                        "QUARKUS_HTTP_HOST",
                        "127.0.0.1",
                        "QUARKUS_HTTP_PORT",
                        port,
                        "TOOLBUS_HTTP_HOST",
                        "127.0.0.1",
                        "TOOLBUS_HTTP_PORT",
                        port));
        builder.environment().putAll(environment);
        this.process = Unchecked.get(builder::start);
        this.probes = new Api("http://127.0.0.1:" + port, null);
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    }

    public ToolProcess awaitReady() {
        eventually().until(() -> !isAlive() || isReady());
        if (!isAlive()) {
            throw new AssertionError("the tool did not start:\n" + log());
        }
        return this;
    }

    public boolean isReady() {
        try {
            return probes.send("GET", "/q/health/ready", null).status() == 200;
        } catch (UncheckedIOException notListening) {
            return false;
        }
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public double metric(String name, String... labels) {
        return probes.metric(name, labels);
    }

    public String url() {
        return probes.url();
    }

    public long pid() {
        return process.pid();
    }

    public String log() {
        return Processes.read(log);
    }

    /** SIGTERM, without waiting. */
    public void terminate() {
        process.destroy();
    }

    /** SIGKILL. */
    public void kill() {
        process.destroyForcibly();
        awaitExit();
    }

    public void awaitExit() {
        if (!Unchecked.get(() -> process.waitFor(Eventually.PATIENCE.toSeconds(), TimeUnit.SECONDS))) {
            throw new AssertionError("the tool did not stop:\n" + log());
        }
    }

    @Override
    public void close() {
        terminate();
        awaitExit();
    }
}
