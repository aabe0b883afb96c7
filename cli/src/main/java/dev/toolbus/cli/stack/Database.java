package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Failure;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A PostgreSQL database. Its URL, {@code postgresql://host:port[,host:port]/database}, holds no credentials. */
public record Database(String url, String user, String password) {
    private static final String SCHEME = "postgresql://";
    private static final int DEFAULT_PORT = 5432;
    private static final int MAX_PORT = 65_535;
    private static final Pattern URL = Pattern.compile(
            "(?:jdbc:)?postgres(?:ql)?://(?:(?<credentials>[^@/?#\\s]*)@)?(?<servers>[^@/?]+)(?<rest>/[^?#\\s][^#\\s]*)");

    /** Credentials that the URL lacks come from the environment. No error repeats the URL: it may hold a password. */
    public static Database parse(String text, Map<String, String> environment) {
        Matcher url = URL.matcher(text);
        if (!url.matches()) {
            throw malformed();
        }
        String[] credentials = Objects.toString(url.group("credentials"), "").split(":", 2);
        String user = credentials[0].isEmpty() ? environment.get("TOOLBUS_DATABASE_USER") : decode(credentials[0]);
        if (user == null) {
            throw new Failure("--database names no user. Put one in the URL, or set TOOLBUS_DATABASE_USER.");
        }
        return new Database(
                Stream.of(url.group("servers").split(",", -1))
                        .map(Database::withPort)
                        .collect(Collectors.joining(",", SCHEME, url.group("rest"))),
                user,
                credentials.length > 1
                        ? decode(credentials[1])
                        : environment.getOrDefault("TOOLBUS_DATABASE_PASSWORD", ""));
    }

    /** Whether any of its servers takes connections. */
    public boolean isReachable() {
        String servers = url.substring(SCHEME.length(), url.indexOf('/', SCHEME.length()));
        return Stream.of(servers.split(",", -1)).anyMatch(server -> Probes.isReady(SCHEME + server));
    }

    /** As psql and most drivers take it. */
    String urlWithCredentials() {
        return SCHEME + encode(user) + (password.isEmpty() ? "" : ":" + encode(password)) + "@"
                + url.substring(SCHEME.length());
    }

    Map<String, String> environment() {
        return Map.of(
                "TOOLBUS_DATABASE_URL", url, "TOOLBUS_DATABASE_USER", user, "TOOLBUS_DATABASE_PASSWORD", password);
    }

    @Override
    public String toString() {
        return url;
    }

    private static String withPort(String server) {
        try {
            URI uri = new URI(SCHEME + server);
            if (uri.getHost() == null || uri.getPort() > MAX_PORT) {
                throw malformed();
            }
            return uri.getHost() + ":" + (uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort());
        } catch (URISyntaxException e) {
            throw malformed();
        }
    }

    private static Failure malformed() {
        return new Failure("--database must look like postgresql://user:password@host:5432/database,"
                + " with commas between several hosts and any special character of the password percent-encoded.");
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw malformed();
        }
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
