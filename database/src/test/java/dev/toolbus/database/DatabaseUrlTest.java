package dev.toolbus.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.postgresql.Driver;

class DatabaseUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgresql://db/shop                               | [db:5432]                    | shop
            postgres://a:1,b_2,[::1]:3/my%20shop               | [a:1, b_2:5432, [::1]:3]     | my shop
            postgresql:///shop                                 | [localhost:5432]             | shop
            postgresql://db:6/shop?host=other                  | [other:6]                    | shop
            postgresql://db:6/shop?host=a,b&port=7&dbname=till | [a:7, b:7]                   | till
            """)
    void namesServersAndADatabase(String text, String servers, String database) {
        DatabaseUrl url = new DatabaseUrl(text);

        assertThat(url.servers()).hasToString(servers);
        assertThat(url.database()).isEqualTo(database);
        assertThat(url.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                | prefer
            ssl=false                         | prefer
            sslmode=DISABLE                   | disable
            ssl=true&sslmode=verify-ca        | verify-ca
            ssl=true&sslrootcert=/ca.pem      | verify-full
            ssl&sslrootcert=/ca.pem           | verify-full
            sslmode=allow&sslmode=require     | require
            """)
    void bothDriversGetTheSameSslMode(String query, String mode) {
        DatabaseUrl url = new DatabaseUrl("postgresql://db/shop?" + query);

        assertThat(url.sslMode()).isEqualTo(mode);
        assertThat(asJdbcReadsIt(url.jdbc())).containsEntry("sslmode", mode);
    }

    @Test
    void sslTrueEncryptsAndLeavesAJdbcFactoryToMakeItsOwnChecks() {
        DatabaseUrl url = new DatabaseUrl("postgresql://db/shop?ssl=true&sslfactory=com.example.Sockets");

        assertThat(url.sslMode()).isEqualTo("require");
        assertThat(asJdbcReadsIt(url.jdbc())).containsEntry("ssl", "true").doesNotContainKey("sslmode");
    }

    @Test
    void theJdbcSettingAsksForThePrimaryAndKeepsOtherParameters() {
        String jdbc = new SmallRyeConfigBuilder()
                .addDefaultInterceptors()
                .addDiscoveredInterceptors()
                .withDefaultValue("hosts", "a:1,b:2")
                .withDefaultValue(
                        DatabaseUrl.SETTING, "postgresql://${hosts}/shop?options=-c%20jit%3Doff&socketTimeout=60")
                .withDefaultValue("used", "${toolbus.database.jdbc-url}")
                .build()
                .getValue("used", String.class);

        assertThat(asJdbcReadsIt(jdbc))
                .containsEntry("PGHOST", "a,b")
                .containsEntry("PGPORT", "1,2")
                .containsEntry("targetServerType", "primary")
                .containsEntry("options", "-c jit=off")
                .containsEntry("socketTimeout", "60");
    }

    @Test
    void aParameterThatMayHaveNoEffectIsNamedWithoutItsValue() {
        DatabaseUrl url = new DatabaseUrl("postgresql://db/shop?sslpassword=hunter2&target_session_attrs=standby"
                + "&targetServerType=primary&application_name=bus");

        assertThat(url.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("'sslpassword'").doesNotContain("hunter2"),
                        second -> assertThat(second).contains("target_session_attrs=standby", "takes writes"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mysql://db/shop?password=hunter2                   | must look like
            postgresql://ada:hunter2@db/shop                   | TOOLBUS_DATABASE_PASSWORD
            postgresql://ada:hunter2/x@db/shop                 | TOOLBUS_DATABASE_PASSWORD
            postgresql://db?password=hunter2                   | names no database
            postgresql://::1/shop                              | brackets
            postgresql://a,b:70000/shop                        | '70000'
            postgresql://db/shop?sslmode=on                    | sslmode=on. Choose from disable
            postgresql://db/shop?password=%hunter2             | %25
            """)
    void anErrorNamesTheRemedyAndNoPassword(String text, String remedy) {
        assertThatThrownBy(() -> new DatabaseUrl(text))
                .hasMessageContaining(remedy)
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    private static Properties asJdbcReadsIt(String url) {
        return Driver.parseURL(url, null);
    }
}
