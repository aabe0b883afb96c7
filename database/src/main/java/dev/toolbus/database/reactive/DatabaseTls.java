package dev.toolbus.database.reactive;

import dev.toolbus.database.DatabaseUrl;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import java.util.List;

/**
 * Gives {@code sslmode} and {@code sslrootcert} their meaning in libpq. Vert.x takes from them only whether to encrypt.
 */
final class DatabaseTls {
    private DatabaseTls() {}

    /** The ways to try, in order. Vert.x's own fallback would leave the socket of the first one open. */
    static List<PgConnectOptions> attempts(PgConnectOptions options, DatabaseUrl url) {
        SslMode mode = SslMode.of(url.sslMode());
        if (mode == SslMode.PREFER && options.getSslMode() != SslMode.DISABLE) {
            // Quarkus's own settings ask for TLS, and the URL's default must not weaken them.
            return List.of(options);
        }
        PgConnectOptions plain = new PgConnectOptions(options).setSslMode(SslMode.DISABLE);
        PgConnectOptions encrypted = new PgConnectOptions(options)
                .setSslMode(SslMode.REQUIRE)
                .setHostnameVerificationAlgorithm(mode == SslMode.VERIFY_FULL ? "HTTPS" : "");
        if (url.parameter("sslrootcert").isPresent() || mode == SslMode.VERIFY_CA || mode == SslMode.VERIFY_FULL) {
            encrypted.setTrustOptions(
                    new PemTrustOptions().addCertPath(url.rootCertificate().toString()));
        } else {
            encrypted.setTrustAll(true);
        }
        return switch (mode) {
            case DISABLE -> List.of(plain);
            case ALLOW -> List.of(plain, encrypted);
            case PREFER -> List.of(encrypted, plain);
            case REQUIRE, VERIFY_CA, VERIFY_FULL -> List.of(encrypted);
        };
    }
}
