package dev.toolbus.tools.orders;

import dev.toolbus.sdk.ToolException;
import io.vertx.pgclient.PgException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

final class DatabaseFaults {
    /** SQLSTATE classes that the same statement would meet again: bad data, a broken constraint, bad SQL. */
    private static final Set<String> LASTING = Set.of("22", "23", "42");

    private DatabaseFaults() {}

    static boolean isDuplicate(Throwable failure) {
        return sqlState(failure).filter("23505"::equals).isPresent();
    }

    /** A lost connection has no SQLSTATE and many exception types. Every call here is safe to repeat. */
    static boolean isOutage(Throwable failure) {
        return !(failure instanceof ToolException)
                && sqlState(failure)
                        .filter(state -> LASTING.stream().anyMatch(state::startsWith))
                        .isEmpty();
    }

    private static Optional<String> sqlState(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .map(cause -> cause instanceof PgException pg
                        ? pg.getSqlState()
                        : cause instanceof SQLException sql ? sql.getSQLState() : null)
                .filter(Objects::nonNull)
                .findFirst();
    }
}
