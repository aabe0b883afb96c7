package dev.toolbus.agent.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.pgclient.PgException;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutagesTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            08006, true
            25006, true
            28P01, true
            40P01, true
            53300, true
            57P01, true
            58030, true
            22P05, false
            23505, false
            25P02, false
            42P01, false
            """)
    void aStateMeansTheSameFromEitherClient(String state, boolean passes) {
        assertThat(Outages.isDatabase(new PgException("refused", "ERROR", state, "")))
                .isEqualTo(passes);
        assertThat(Outages.isDatabase(new IllegalStateException(new SQLException("refused", state))))
                .isEqualTo(passes);
    }
}
