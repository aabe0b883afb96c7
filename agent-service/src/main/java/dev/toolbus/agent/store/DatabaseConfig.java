package dev.toolbus.agent.store;

import dev.toolbus.database.DatabaseTls;
import io.smallrye.config.ConfigMapping;
import io.vertx.pgclient.PgConnectOptions;
import java.util.Optional;

@ConfigMapping(prefix = "toolbus.database")
public interface DatabaseConfig {
    /** {@code postgresql://host:port/database}, without credentials. It may have {@code sslmode} and {@code sslrootcert}. */
    String url();

    String user();

    Optional<String> password();

    /** For the few connections that live outside the shared pool. */
    default PgConnectOptions connectOptions() {
        PgConnectOptions options = PgConnectOptions.fromUri(url()).setUser(user());
        password().ifPresent(options::setPassword);
        DatabaseTls.configure(options, url());
        return options;
    }
}
