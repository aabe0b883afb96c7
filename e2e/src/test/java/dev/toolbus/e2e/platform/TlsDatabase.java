package dev.toolbus.e2e.platform;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.Stack;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns TLS on in a stack's PostgreSQL, with a role that cannot connect without it. The certificate names 127.0.0.1. */
final class TlsDatabase {
    private static final String ROLE = "encrypted";

    private final URI server;
    private final Path certificate;

    TlsDatabase(Stack stack) throws IOException, InterruptedException {
        Path cluster = stack.data().resolve("postgres");
        this.server = URI.create(stack.local().path("database").asText());
        this.certificate = selfSigned(cluster);
        Path rules = cluster.resolve("pg_hba.conf");
        Files.writeString(rules, "hostnossl all " + ROLE + " all reject\n" + Files.readString(rules));
        stack.query("create role " + ROLE + " superuser login password 'secret'");
        stack.query("alter system set ssl = on");
        stack.query("select pg_reload_conf()");
        eventually()
                .until(() -> stack.query("select ssl from pg_stat_ssl where pid = pg_backend_pid()")
                        .equals(List.of(List.of("t"))));
    }

    /** A certificate that vouches for no server here. */
    static Path stranger() throws IOException, InterruptedException {
        return selfSigned(Command.scratch("stranger"));
    }

    Path certificate() {
        return certificate;
    }

    String url(String host, String query) {
        return "postgresql://%s:%d%s?%s".formatted(host, server.getPort(), server.getPath(), query);
    }

    Map<String, String> environment(String host, String query) {
        return new HashMap<>(Map.of(
                "TOOLBUS_DATABASE_URL",
                url(host, query),
                "TOOLBUS_DATABASE_USER",
                ROLE,
                "TOOLBUS_DATABASE_PASSWORD",
                "secret"));
    }

    private static Path selfSigned(Path folder) throws IOException, InterruptedException {
        String command = "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=database"
                + " -addext subjectAltName=IP:127.0.0.1 -keyout server.key -out server.crt";
        Process openssl = new ProcessBuilder(command.split(" ", -1))
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(openssl.waitFor()).as(command).isZero();
        Files.setPosixFilePermissions(folder.resolve("server.key"), PosixFilePermissions.fromString("rw-------"));
        return folder.resolve("server.crt").toAbsolutePath();
    }
}
