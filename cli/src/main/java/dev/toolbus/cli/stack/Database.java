package dev.toolbus.cli.stack;

import dev.toolbus.cli.support.Failure;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;

/** A PostgreSQL database. Its URL, {@code postgresql://host:port/database}, holds no credentials. */
public record Database(String url, String user, String password) {
    private static final String SCHEME = "postgresql://";
    private static final int DEFAULT_PORT = 5432;

    /** Credentials that the URL lacks come from the environment. No error repeats the URL: it may hold a password. */
    public static Database parse(String text, Map<String, String> environment) {
        URI uri;
        try {
            uri = new URI(text.replaceFirst("^(jdbc:)?postgres(ql)?://", SCHEME));
        } catch (URISyntaxException e) {
            throw malformed();
        }
        if (!"postgresql".equals(uri.getScheme())
                || uri.getHost() == null
                || uri.getPath().length() < 2) {
            throw malformed();
        }
        String[] credentials = Objects.toString(uri.getRawUserInfo(), "").split(":", 2);
        String user = credentials[0].isEmpty() ? environment.get("TOOLBUS_DATABASE_USER") : decode(credentials[0]);
        if (user == null) {
            throw new Failure("--database names no user. Put one in the URL, or set TOOLBUS_DATABASE_USER.");
        }
        return new Database(
                SCHEME + uri.getHost() + ":" + (uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort()) + uri.getRawPath()
                        + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()),
                user,
                credentials.length > 1
                        ? decode(credentials[1])
                        : environment.getOrDefault("TOOLBUS_DATABASE_PASSWORD", ""));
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

    private static Failure malformed() {
        return new Failure("--database must look like postgresql://user:password@host:5432/database,"
                + " with any special character of the password percent-encoded.");
    }

    private static String decode(String text) {
        return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
