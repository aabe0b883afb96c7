package dev.toolbus.agent.store;

import dev.toolbus.agent.validation.Refusal;
import io.smallrye.mutiny.TimeoutException;
import io.vertx.core.VertxException;
import io.vertx.core.http.ConnectionPoolTooBusyException;
import io.vertx.core.impl.NoStackTraceThrowable;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.ClosedConnectionException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells PostgreSQL being away, which a caller should wait out, from a fault of our own. */
public final class Outages {
    /** SQLSTATE classes: connection, login, deadlock, resources, shutdown, I/O; and a read-only standby. */
    private static final Pattern AWAY_STATES = Pattern.compile("(08|28|40|53|57|58)...|25006");

    /** The client reports these with no type of their own. */
    private static final Pattern AWAY_MESSAGES = Pattern.compile("(?i)timeout|closed|not active");

    private Outages() {}

    public static Refusal database() {
        return Refusal.unavailable("PostgreSQL is not answering. Try again shortly; /q/health/ready shows its state.");
    }

    public static boolean isDatabase(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (isAway(cause)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isAway(Throwable cause) {
        if (cause instanceof Refusal refusal) {
            return refusal.kind() == Refusal.Kind.UNAVAILABLE;
        }
        if (cause instanceof PgException refused) {
            return isAwayState(refused.getSqlState());
        }
        if (cause instanceof SQLException refused) {
            return isAwayState(refused.getSQLState());
        }
        return cause instanceof SocketException
                || cause instanceof UnknownHostException
                || cause instanceof ClosedChannelException
                || cause instanceof ClosedConnectionException
                || cause instanceof ConnectionPoolTooBusyException
                || cause instanceof TimeoutException
                || ((cause instanceof VertxException || cause instanceof NoStackTraceThrowable)
                        && AWAY_MESSAGES
                                .matcher(String.valueOf(cause.getMessage()))
                                .find());
    }

    private static boolean isAwayState(@Nullable String state) {
        return state != null && AWAY_STATES.matcher(state).matches();
    }
}
