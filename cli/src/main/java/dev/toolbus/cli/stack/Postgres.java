package dev.toolbus.cli.stack;

import com.sun.security.auth.module.UnixSystem;
import dev.toolbus.cli.support.Failure;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The local database: a real PostgreSQL server that syncs every commit and asks for a password. */
final class Postgres {
    private static final List<String> SETTINGS = List.of(
            "listen_addresses=" + Ports.HOST,
            "unix_socket_directories=",
            "fsync=on",
            "synchronous_commit=on",
            "max_connections=300");

    /** PostgreSQL refuses to run as root. Each of these gives it another id, and leaves it able to reach its files. */
    private static final List<List<String>> NOT_AS_ROOT = List.of(
            List.of("unshare", "--user"),
            List.of(
                    "setpriv",
                    "--reuid=65534",
                    "--regid=65534",
                    "--clear-groups",
                    "--securebits=+no_setuid_fixup",
                    "--inh-caps=+dac_override",
                    "--ambient-caps=+dac_override"));

    private final DataDir data;
    private final Path cluster;
    private final Path binaries;
    private final List<String> prefix;

    Postgres(DataDir data, Path cache) throws IOException {
        this.data = data;
        this.cluster = data.path().resolve("postgres");
        this.binaries = PostgresBinaries.unpackInto(cache);
        this.prefix = new UnixSystem().getUid() != 0
                ? List.of()
                : Posix.firstThatWorks(NOT_AS_ROOT)
                        .orElseThrow(() -> new Failure("PostgreSQL cannot run as root here."
                                + " Run toolbus as another user, or name a server with --database."));
    }

    static Database database(int port, String password) {
        return new Database("postgresql://%s:%d/postgres".formatted(Ports.HOST, port), "toolbus", password);
    }

    /** Creates the cluster on first use. */
    Program program(Database database) throws IOException, InterruptedException {
        if (!Files.exists(cluster)) {
            create(database);
        }
        // No server is running, as the caller holds the folder's lock; but another process may have the old pid.
        Path pidFile = cluster.resolve("postmaster.pid");
        Files.deleteIfExists(pidFile);
        String port = Integer.toString(URI.create(database.url()).getPort());
        List<String> command = command("postgres", "-D", cluster.toString(), "-p", port);
        SETTINGS.forEach(setting -> command.addAll(List.of("-c", setting)));
        return new Program(
                "postgres", Program.Tier.STORAGE, database.url(), command, Map.of(), () -> saysReady(pidFile), "INT");
    }

    /** Works in a draft folder, so that an interrupted start leaves no half-made cluster. */
    private void create(Database database) throws IOException, InterruptedException {
        Path draft = data.path().resolve("postgres.new");
        Folders.delete(draft);
        Path password = Files.writeString(Files.createTempFile(data.path(), "password", ""), database.password());
        Path log = data.log("postgres");
        try {
            Process initdb = new ProcessBuilder(command(
                            "initdb",
                            "--pgdata=" + draft,
                            "--username=" + database.user(),
                            "--pwfile=" + password,
                            "--auth=scram-sha-256",
                            "--encoding=UTF8",
                            "--locale=C",
                            "--locale-provider=builtin",
                            "--builtin-locale=C.UTF-8",
                            "--no-instructions"))
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            if (initdb.waitFor() != 0) {
                throw new Failure("PostgreSQL could not create its data folder. %s", Logs.excerpt(log, 0));
            }
        } finally {
            Files.delete(password);
        }
        Files.move(draft, cluster);
    }

    private List<String> command(String program, String... arguments) {
        List<String> command = new ArrayList<>(prefix);
        command.add(binaries.resolve("bin").resolve(program).toString());
        command.addAll(List.of(arguments));
        return command;
    }

    /** The port opens before recovery has ended; the status line of the pid file is what pg_ctl waits for. */
    private static boolean saysReady(Path pidFile) {
        try {
            return Files.readAllLines(pidFile).stream().map(String::strip).anyMatch("ready"::equals);
        } catch (IOException notYetWritten) {
            return false;
        }
    }
}
