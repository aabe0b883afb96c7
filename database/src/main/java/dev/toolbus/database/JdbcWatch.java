package dev.toolbus.database;

import io.agroal.api.AgroalPoolInterceptor;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;
import org.postgresql.Driver;
import org.postgresql.jdbc.PgConnection;

/** Closes a JDBC connection that has gone silent or read-only, which fails its statement. A long statement goes on. */
@Singleton
class JdbcWatch implements AgroalPoolInterceptor {
    private static final Logger LOG = Logger.getLogger(JdbcWatch.class);

    private final DatabaseLogin login;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "jdbc-watch");
        thread.setDaemon(true);
        return thread;
    });

    JdbcWatch(DatabaseLogin login) {
        this.login = login;
    }

    @Override
    public void onConnectionCreate(Connection pooled) {
        try (Statement statement = pooled.createStatement();
                ResultSet row = statement.executeQuery(Backend.IDENTIFY)) {
            row.next();
            Backend backend = new Backend(row.getString(1));
            PgConnection connection = pooled.unwrap(PgConnection.class);
            if (login.url().parameter("socketTimeout").isEmpty()) {
                connection.setNetworkTimeout(Runnable::run, 0);
            }
            threads.execute(() -> watch(connection, backend));
        } catch (SQLException lost) {
            LOG.debug("A new connection was lost, and its first statement will fail", lost);
        }
    }

    @PreDestroy
    void stop() {
        threads.shutdownNow();
    }

    private void watch(PgConnection connection, Backend backend) {
        try {
            while (!connection.isClosed()) {
                if (!answers(connection, backend)) {
                    LOG.warn("Closing a JDBC connection to PostgreSQL that has gone silent");
                    connection.abort(Runnable::run);
                    ask(backend.terminate());
                } else if ("on".equals(connection.getParameterStatus("default_transaction_read_only"))) {
                    LOG.warn("Closing a JDBC connection to a PostgreSQL server that no longer takes writes");
                    connection.abort(Runnable::run);
                }
                TimeUnit.SECONDS.sleep(Backend.CHECK_SECONDS);
            }
        } catch (SQLException | ExecutionException | InterruptedException | RejectedExecutionException over) {
            LOG.debug("A connection is no longer watched", over);
        }
    }

    /** The driver runs one statement at a time, so the ping waits for any that is under way. */
    private boolean answers(PgConnection connection, Backend backend) throws ExecutionException, InterruptedException {
        Future<?> ping = threads.submit(() -> ping(connection));
        boolean working = true;
        while (true) {
            try {
                ping.get(Backend.CHECK_SECONDS, TimeUnit.SECONDS);
                return true;
            } catch (TimeoutException unanswered) {
                if (!working) {
                    return false;
                }
                working = isWorking(backend);
            }
        }
    }

    /** Unlike {@code isValid}, this never begins a transaction behind the back of the connection's owner. */
    private static void ping(PgConnection connection) {
        try {
            connection.execSQLUpdate("");
        } catch (SQLException refused) {
            LOG.debug("A ping failed, so the connection is closed or its transaction is aborted", refused);
        }
    }

    private boolean isWorking(Backend backend) {
        try {
            return ask(backend.working());
        } catch (SQLException unreachable) {
            return Backend.isServerFull(unreachable.getSQLState());
        }
    }

    /** Whether the query has a row, on a new connection. */
    private boolean ask(String query) throws SQLException {
        Properties settings = new Properties();
        settings.setProperty("user", login.user());
        login.password().ifPresent(password -> settings.setProperty("password", password));
        settings.setProperty("loginTimeout", Integer.toString(DatabaseUrl.LOGIN_SECONDS));
        try (Connection connection = new Driver().connect(login.url().jdbc(), settings);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            return rows.next();
        }
    }
}
