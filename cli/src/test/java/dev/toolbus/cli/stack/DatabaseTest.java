package dev.toolbus.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseTest {
    @Test
    void credentialsAreTakenOutOfTheUrlAndCanBePutBack() {
        Database database = Database.parse("postgres://ada:p%40ss+w:d@db/shop?sslmode=require", Map.of());

        assertThat(database).isEqualTo(new Database("postgresql://db:5432/shop?sslmode=require", "ada", "p@ss+w:d"));
        assertThat(Database.parse(database.urlWithCredentials(), Map.of())).isEqualTo(database);
    }

    @Test
    void theEnvironmentSuppliesMissingCredentials() {
        Map<String, String> environment = Map.of("TOOLBUS_DATABASE_USER", "ada", "TOOLBUS_DATABASE_PASSWORD", "pw");

        assertThat(Database.parse("jdbc:postgresql://db:6543/shop", environment))
                .isEqualTo(new Database("postgresql://db:6543/shop", "ada", "pw"));
    }

    @Test
    void everyHostGetsItsPort() {
        assertThat(Database.parse("postgresql://ada:pw@one,two:6543,[::1]/shop?ssl=true", Map.of()))
                .isEqualTo(new Database("postgresql://one:5432,two:6543,[::1]:5432/shop?ssl=true", "ada", "pw"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mysql://a:hunter2@db/x",
                "postgresql://a:hunter2 @db/x",
                "postgresql://a:hunter2@db",
                "postgresql://a:hunter2@db,/x",
                "postgresql://a:%hunter2@db/x"
            })
    void anErrorDoesNotRepeatThePassword(String url) {
        assertThatThrownBy(() -> Database.parse(url, Map.of()))
                .hasMessageContaining("--database must look like")
                .hasMessageNotContaining("hunter2");
    }
}
