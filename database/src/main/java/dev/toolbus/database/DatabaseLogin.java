package dev.toolbus.database;

import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** The {@code TOOLBUS_DATABASE_*} settings. */
@Singleton
public class DatabaseLogin {
    private final DatabaseUrl url;
    private final String user;
    private final Optional<String> password;

    DatabaseLogin(
            @ConfigProperty(name = DatabaseUrl.SETTING) String url,
            @ConfigProperty(name = "toolbus.database.user") String user,
            @ConfigProperty(name = "toolbus.database.password") Optional<String> password) {
        this.url = new DatabaseUrl(url);
        this.user = user;
        this.password = password.or(() -> this.url.parameter("password"));
        this.url.warnings().forEach(Logger.getLogger(DatabaseLogin.class)::warn);
    }

    public DatabaseUrl url() {
        return url;
    }

    public String user() {
        return user;
    }

    public Optional<String> password() {
        return password;
    }
}
