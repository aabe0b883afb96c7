package dev.toolbus.tools.catalog.store;

import dev.toolbus.sdk.ToolException;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** Plain JDBC: the catalogue is only ever written and read in bulk, on threads that may block. */
@Singleton
class Database {
    private static final int FETCH_SIZE = 2000;

    private final DataSource source;

    interface Work<T> {
        T apply(Session session) throws SQLException;
    }

    interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    record Session(Connection connection) {
        int update(String sql, Object... values) throws SQLException {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                return bind(statement, values).executeUpdate();
            }
        }

        <T> List<T> query(String sql, RowMapper<T> mapper, Object... values) throws SQLException {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
                statement.setFetchSize(FETCH_SIZE);
                try (ResultSet rows = bind(statement, values).executeQuery()) {
                    List<T> mapped = new ArrayList<>();
                    while (rows.next()) {
                        mapped.add(mapper.map(rows));
                    }
                    return mapped;
                }
            }
        }

        private static PreparedStatement bind(PreparedStatement statement, Object... values) throws SQLException {
            for (int i = 0; i < values.length; i++) {
                statement.setObject(i + 1, values[i]);
            }
            return statement;
        }
    }

    Database(DataSource source) {
        this.source = source;
    }

    <T> T transaction(Work<T> work) {
        return transaction(Duration.ofMinutes(2), work);
    }

    /** Every transaction of this service is safe to repeat, so any failure is a retryable one. */
    <T> T transaction(Duration patience, Work<T> work) {
        try (Connection connection = source.getConnection()) {
            connection.setNetworkTimeout(Runnable::run, Math.toIntExact(patience.toMillis()));
            connection.setAutoCommit(false);
            try {
                T result = work.apply(new Session(connection));
                connection.commit();
                return result;
            } finally {
                // Nothing after a commit. Without it, the pool's reset of auto-commit would commit half the work.
                if (!connection.isClosed()) {
                    connection.rollback();
                }
            }
        } catch (SQLException e) {
            throw ToolException.retryable("The catalogue's database is not available. Try again later.", e);
        }
    }
}
