package dev.toolbus.e2e.harness;

import static dev.toolbus.e2e.harness.Eventually.eventually;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A primary and its synchronous standby, run from the programs that the {@code toolbus} command carries. */
public final class PostgresPair implements AutoCloseable {
    private static final String USER = "toolbus";
    private static final String PASSWORD = "secret";
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    /** Outside the checkout, which the user {@code nobody} may be unable to reach. */
    private final Path folder = Unchecked.get(() -> Files.createTempDirectory("postgres-pair"));

    private final Path logs = Command.scratch("postgres");
    private final int port = Loopback.freePorts();
    private final Process[] servers = new Process[2];
    private int primary;

    public PostgresPair() {
        Unchecked.get(this::unpack);
        run(program(
                "initdb",
                "-D",
                data(0),
                "-U",
                USER,
                "--pwfile=" + folder.resolve("password"),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--no-sync"));
        run(List.of("cp", "-a", data(0), data(1)));
        run(List.of("touch", data(1) + "/standby.signal"));
        start(0);
        start(1);
        eventually()
                .until(() -> query("select sync_state from pg_stat_replication").equals(List.of(List.of("sync"))));
    }

    /** With credentials, as {@code toolbus up --database} takes it. */
    public static String url(int... ports) {
        return IntStream.of(ports)
                .mapToObj(each -> "127.0.0.1:" + each)
                .collect(Collectors.joining(",", "postgresql://" + USER + ":" + PASSWORD + "@", "/postgres"));
    }

    public int primaryPort() {
        return port + primary;
    }

    public int standbyPort() {
        return port + 1;
    }

    public long primaryPid() {
        return servers[primary].pid();
    }

    /** On the primary. */
    public List<List<String>> query(String sql) {
        return query(primary, sql);
    }

    public void restartPrimary() {
        Processes.kill(servers[primary]);
        start(primary);
    }

    /** Leaves the old primary as it is. The new one has no standby. */
    public void promoteStandby() {
        primary = 1;
        query("select pg_promote()");
    }

    public void killOldPrimary() {
        Processes.kill(servers[0]);
    }

    @Override
    public void close() {
        List.of(servers).forEach(Processes::kill);
        run(List.of("rm", "-rf", folder.toString()));
    }

    private Path unpack() throws IOException {
        Command.buildCli();
        URL cli = Command.PROJECT.resolve("cli/target/toolbus-cli.jar").toUri().toURL();
        String name = "postgres-%s-%s.txz"
                .formatted(
                        System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux",
                        System.getProperty("os.arch").equals("aarch64") ? "arm_64" : "x86_64");
        try (var jars = new URLClassLoader(new URL[] {cli}, null)) {
            Files.copy(jars.getResourceAsStream(name), folder.resolve(name));
        }
        run(List.of("tar", "-xf", folder.resolve(name).toString(), "-C", folder.toString()));
        Files.writeString(folder.resolve("password"), PASSWORD);
        if (ROOT) {
            run(List.of("chown", "-R", "65534:65534", folder.toString()));
        }
        return folder;
    }

    private void start(int server) {
        String role = server == 0
                ? "--synchronous_standby_names=*"
                : "--primary_conninfo=host=127.0.0.1 port=%d user=%s password=%s".formatted(port, USER, PASSWORD);
        servers[server] = Processes.serve(
                program(
                        "postgres",
                        "-D",
                        data(server),
                        "-h",
                        "127.0.0.1",
                        "-p",
                        Integer.toString(port + server),
                        "--unix_socket_directories=",
                        "--max_connections=200",
                        "--wal_keep_size=1GB",
                        "--wal_retrieve_retry_interval=200ms",
                        role),
                logs.resolve(server + ".log"));
        eventually().ignoreExceptions().until(() -> !query(server, "select 1").isEmpty());
    }

    private List<List<String>> query(int server, String sql) {
        return Unchecked.get(() -> {
            String url = "jdbc:postgresql://127.0.0.1:%d/postgres".formatted(port + server);
            try (Connection connection = DriverManager.getConnection(url, USER, PASSWORD)) {
                return Sql.rows(connection, sql);
            }
        });
    }

    /** PostgreSQL refuses to run as root. */
    private List<String> program(String name, String... arguments) {
        List<String> command = new ArrayList<>(ROOT ? Command.AS_NOBODY : List.of());
        command.add(folder.resolve("bin").resolve(name).toString());
        command.addAll(List.of(arguments));
        return command;
    }

    private String data(int server) {
        return folder.resolve("data-" + server).toString();
    }

    private void run(List<String> command) {
        Path log = logs.resolve("setup.log");
        Processes.await(Processes.serve(command, log), log);
    }
}
