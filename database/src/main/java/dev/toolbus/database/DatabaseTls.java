package dev.toolbus.database;

import io.netty.handler.codec.http.QueryStringDecoder;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.PemTrustOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Gives {@code sslmode} and {@code sslrootcert} in a PostgreSQL URL the meaning that they have in libpq. Vert.x's client
 * takes from them only whether to encrypt.
 */
public final class DatabaseTls {
    private DatabaseTls() {}

    public static void configure(NetClientOptions options, String url) {
        String mode = parameter(url, "sslmode").orElse("disable").toLowerCase(Locale.ROOT);
        Optional<String> authority = parameter(url, "sslrootcert");
        if (mode.equals("disable")) {
            return;
        }
        if (authority.isPresent() || mode.startsWith("verify-")) {
            Path usual = Path.of(System.getProperty("user.home"), ".postgresql", "root.crt");
            options.setTrustOptions(new PemTrustOptions().addCertPath(authority.orElse(usual.toString())));
        } else {
            options.setTrustAll(true);
        }
        options.setHostnameVerificationAlgorithm(mode.equals("verify-full") ? "HTTPS" : "");
    }

    private static Optional<String> parameter(String url, String name) {
        return new QueryStringDecoder(url)
                .parameters().getOrDefault(name, List.of()).stream().reduce((earlier, later) -> later);
    }
}
