package dev.toolbus.tools.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolbus.sdk.ToolException;
import io.vertx.pgclient.PgException;
import java.net.ConnectException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseFaultsTest {
    @ParameterizedTest
    @CsvSource({"57P01,true,false", "53300,true,false", "23505,false,true", "42P01,false,false"})
    void readsTheSqlStateOfACause(String state, boolean outage, boolean duplicate) {
        Throwable failure = new IllegalStateException(new PgException("failed", "ERROR", state, ""));
        assertThat(DatabaseFaults.isOutage(failure)).isEqualTo(outage);
        assertThat(DatabaseFaults.isDuplicate(failure)).isEqualTo(duplicate);
    }

    @Test
    void aLostConnectionIsAnOutageAndARefusedOrderIsNot() {
        assertThat(DatabaseFaults.isOutage(new ConnectException())).isTrue();
        assertThat(DatabaseFaults.isOutage(new ToolException("Not on the menu")))
                .isFalse();
    }
}
