package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A stack run by the real {@code toolbus up}. Its processes go by their names in local.json. */
public final class Stack implements AutoCloseable {
    private final Path data;
    private final Command up;

    /** {@code up} is null for a stack that somebody else has started. */
    Stack(Path data, Command up) {
        this.data = data;
        this.up = up;
    }

    /** Two replicas and every bundled tool, for all tests that kill nothing. Never close it. */
    public static Stack shared() {
        return SharedStack.get();
    }

    /** A stack of the test's own, on new data and free ports unless the flags say otherwise. */
    public static Stack start(String... flags) {
        return start(Map.of(), flags);
    }

    public static Stack start(Map<String, String> environment, String... flags) {
        List<String> arguments = new ArrayList<>(List.of("up"));
        arguments.addAll(List.of(flags));
        if (!arguments.contains("--data")) {
            arguments.addAll(List.of("--data", Command.scratch("stack").toString()));
        }
        if (!arguments.contains("--port")) {
            arguments.addAll(List.of("--port", Integer.toString(Loopback.freePorts())));
        }
        Command up = Command.toolbus(arguments.toArray(String[]::new));
        environment.forEach(up::env);
        up.start();
        eventually()
                .atMost(Command.LIMIT)
                .until(() -> up.out().contains("Toolbus is up") || !up.process().isAlive());
        if (!up.process().isAlive()) {
            throw new AssertionError("the stack did not start:\n" + up.err());
        }
        return new Stack(Path.of(arguments.get(arguments.indexOf("--data") + 1)), up);
    }

    /** The first replica, as the admin. */
    public Api api() {
        return api(0);
    }

    public Api api(int replica) {
        return new Api(url("agent-service-" + replica), local().path("token").asText());
    }

    /** A command that talks to this stack, to be run or started. */
    public Command toolbus(String... arguments) {
        return Command.toolbus(arguments).env("TOOLBUS_DATA", data.toString());
    }

    public String kafka() {
        return local().path("kafka").asText();
    }

    public Connection jdbc() throws SQLException {
        return Sql.source(URI.create(local().path("database").asText())).getConnection();
    }

    /** The rows of a query, each a list of its columns as text. */
    public List<List<String>> query(String sql, Object... parameters) {
        return Unchecked.get(() -> {
            try (Connection connection = jdbc()) {
                return Sql.rows(connection, sql, parameters);
            }
        });
    }

    public Path data() {
        return data;
    }

    public Command up() {
        return up;
    }

    /** The content of local.json now. */
    public JsonNode local() {
        return Json.parse(Unchecked.get(() -> Files.readString(data.resolve("local.json"))));
    }

    public String url(String process) {
        return entry(process).path("url").asText();
    }

    public long pid(String process) {
        return entry(process).path("pid").asLong();
    }

    public String log(String process) {
        return Processes.read(data.resolve("logs").resolve(process + ".log"));
    }

    /** SIGKILL. Returns once {@code up} has started a successor, which is not yet ready. */
    public void kill(String process) {
        replace(process, "KILL");
    }

    /** As {@link #kill}, with SIGTERM. PostgreSQL takes that as "wait for every client", so it is sent SIGINT. */
    public void terminate(String process) {
        replace(process, process.equals("postgres") ? "INT" : "TERM");
    }

    /** SIGSTOP, also for its children. */
    public void pause(String process) {
        Processes.signalTree("STOP", pid(process));
    }

    public void resume(String process) {
        Processes.signalTree("CONT", pid(process));
    }

    /** Waits until a replica or a tool passes its readiness check. */
    public void awaitReady(String process) {
        Api service = new Api(url(process), null);
        eventually()
                .ignoreException(UncheckedIOException.class)
                .until(() -> service.send("GET", "/q/health/ready", null).status() == 200);
    }

    @Override
    public void close() {
        up.stop();
    }

    private void replace(String process, String signal) {
        long pid = pid(process);
        Processes.signal(signal, pid);
        eventually().until(() -> pid(process) != pid);
    }

    private JsonNode entry(String process) {
        return local().path("processes")
                .valueStream()
                .filter(entry -> entry.path("name").asText().equals(process))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the stack has no process " + process));
    }
}
