package dev.toolbus.database;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** libpq's URL, read once for both drivers so that they agree. No message repeats it, since it may hold a password. */
public final class DatabaseUrl {
    public static final String SETTING = "toolbus.database.url";

    /** Parameters that the server takes at login. */
    public static final List<String> SESSION = List.of("application_name", "options", "search_path");

    /** A server that has not let a connection in by then is passed over. */
    public static final int LOGIN_SECONDS = 5;

    public record Server(String host, int port) {
        @Override
        public String toString() {
            return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    private static final Pattern URL = Pattern.compile("postgres(?:ql)?://([^/?@]*)(?:/([^/?@]*))?(?:\\?(.*))?");
    private static final Pattern SERVER = Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.~-]*))(?::(\\d{1,5}))?");
    private static final List<String> SSL_MODES =
            List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");
    private static final Set<String> ADDRESS = Set.of("host", "hostaddr", "port", "dbname");
    private static final Set<String> LOGIN = Set.of("password", "ssl", "sslmode", "sslrootcert");

    private final Map<String, String> parameters = new LinkedHashMap<>();
    private final List<Server> servers;
    private final String database;
    private final String sslMode;

    public DatabaseUrl(String text) {
        Matcher url = URL.matcher(text.strip());
        if (!url.matches()) {
            throw invalid("must look like postgresql://host:5432/database, with commas between several hosts."
                    + " Credentials belong in TOOLBUS_DATABASE_USER and TOOLBUS_DATABASE_PASSWORD.");
        }
        for (String pair : Objects.toString(url.group(3), "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (!pair.isEmpty()) {
                parameters.put(parts[0], parts.length == 1 ? "" : decode(parts[1]));
            }
        }
        servers = Stream.of(parameter("hostaddr")
                        .or(() -> parameter("host"))
                        .orElse(url.group(1))
                        .split(",", -1))
                .map(server -> server(server, url.group(1)))
                .toList();
        database = parameter("dbname").orElseGet(() -> decode(Objects.toString(url.group(2), "")));
        if (database.isEmpty()) {
            throw invalid("names no database. Add one, as in postgresql://host:5432/toolbus.");
        }
        sslMode = parameter("sslmode").orElseGet(this::impliedSslMode).toLowerCase(Locale.ROOT);
        if (!SSL_MODES.contains(sslMode)) {
            throw invalid("has sslmode=%s. Choose from %s.".formatted(sslMode, String.join(", ", SSL_MODES)));
        }
    }

    public List<Server> servers() {
        return servers;
    }

    public String database() {
        return database;
    }

    public String sslMode() {
        return sslMode;
    }

    public Path rootCertificate() {
        return parameter("sslrootcert")
                .map(Path::of)
                .orElse(Path.of(System.getProperty("user.home"), ".postgresql", "root.crt"));
    }

    /** The last value given, in whatever case its name is written. */
    public Optional<String> parameter(String name) {
        return parameters.entrySet().stream()
                .filter(parameter -> parameter.getKey().equalsIgnoreCase(name))
                .map(Map.Entry::getValue)
                .reduce((earlier, later) -> later);
    }

    /** Parameters that only this driver knows pass through. {@link JdbcWatch} lifts the timeout after the login. */
    String jdbc() {
        Map<String, String> all = new LinkedHashMap<>();
        all.put("targetServerType", "primary");
        all.put("connectTimeout", Integer.toString(LOGIN_SECONDS));
        all.put("socketTimeout", Integer.toString(LOGIN_SECONDS));
        all.putAll(parameters);
        all.keySet().removeAll(ADDRESS);
        if (parameter("sslfactory").isEmpty()) {
            all.put("sslmode", sslMode);
        }
        return "jdbc:postgresql://%s/%s?%s"
                .formatted(
                        servers.stream().map(Server::toString).collect(Collectors.joining(",")),
                        encode(database),
                        all.entrySet().stream()
                                .map(parameter -> parameter.getKey() + "=" + encode(parameter.getValue()))
                                .collect(Collectors.joining("&")));
    }

    /** What the URL asks for and may not get. These are not errors, because release 0.1.0 took such URLs. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        parameters.forEach((written, value) -> {
            String name = written.toLowerCase(Locale.ROOT);
            if (name.equals("target_session_attrs") || name.equals("targetservertype")) {
                if (!Set.of("read-write", "primary").contains(value)) {
                    warnings.add(
                            "TOOLBUS_DATABASE_URL has %s=%s, but Toolbus needs the server that takes writes. Remove it."
                                    .formatted(written, value));
                }
            } else if (!ADDRESS.contains(name) && !LOGIN.contains(name) && !SESSION.contains(name)) {
                warnings.add(
                        ("TOOLBUS_DATABASE_URL has the parameter '%s', which Toolbus does not understand. Only JDBC"
                                        + " connections get it. Remove it, or see docs/configuration.md for those that work.")
                                .formatted(written));
            }
        });
        return warnings;
    }

    /**
     * To libpq, {@code ssl=true} means require; to JDBC, verify-full. Whoever has a root certificate gets the latter.
     */
    private String impliedSslMode() {
        String ssl = parameter("ssl").orElse("false");
        if (!ssl.isEmpty() && !ssl.equalsIgnoreCase("true")) {
            return "prefer";
        }
        boolean verifiable = parameter("sslrootcert").isPresent() || Files.exists(rootCertificate());
        return verifiable && parameter("sslfactory").isEmpty() ? "verify-full" : "require";
    }

    private Server server(String text, String authority) {
        Matcher server = SERVER.matcher(text);
        if (!server.matches()) {
            throw invalid("has a host that is not written as host:port. Put an IPv6 address in brackets.");
        }
        String host = Objects.requireNonNullElse(server.group(1), server.group(2));
        // A host that is given as a parameter keeps the port that is written before the path.
        String written = text.equals(authority) || authority.contains(",") ? text : authority;
        String port = parameter("port").orElse(written.matches(".*:\\d+") ? written.replaceFirst(".*:", "") : "5432");
        if (!port.matches("[1-9]\\d{0,4}") || Integer.parseInt(port) > 65_535) {
            throw invalid("has the port '%s'. Choose from 1 to 65535.".formatted(port));
        }
        return new Server(host.isEmpty() ? "localhost" : host, Integer.parseInt(port));
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException quotingTheText) {
            throw invalid("has a % that begins no escape. Write it as %25.");
        }
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    private static IllegalArgumentException invalid(String why) {
        return new IllegalArgumentException("TOOLBUS_DATABASE_URL " + why);
    }
}
