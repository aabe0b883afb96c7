package dev.toolbus.database;

/**
 * The server's process behind one connection. A client cannot tell a long statement from a lost connection, so it asks
 * the server about this process on a new connection.
 *
 * @param identity its pid and start, as {@link #IDENTIFY} gives them
 */
public record Backend(String identity) {
    /** How often each connection is asked for a sign of life. */
    public static final int CHECK_SECONDS = 2;

    /** Pids are reused, also by the server that takes over. */
    private static final String IDENTITY = "pid || ' ' || extract(epoch from backend_start)";

    /** A pooler makes up the pid of the login, so the server is asked. */
    public static final String IDENTIFY = "select " + IDENTITY + " from pg_stat_get_activity(pg_backend_pid())";

    private static final String TOO_MANY_CONNECTIONS = "53300";

    public Backend {
        if (!identity.matches("[\\d .]+")) {
            throw new IllegalArgumentException("'%s' does not identify a process of PostgreSQL.".formatted(identity));
        }
    }

    /** A server that is too full to be asked is alive, and would refuse a replacement too. */
    public static boolean isServerFull(String sqlState) {
        return TOO_MANY_CONNECTIONS.equals(sqlState);
    }

    /** A query that has a row unless the process is gone, or has been waiting for its client. */
    public String working() {
        return "select 1 from pg_stat_activity where %s = '%s' and (wait_event_type is distinct from 'Client' or state_change > now() - interval '1 s')"
                .formatted(IDENTITY, identity);
    }

    /** The server may never hear that the connection was closed, and its process would keep its locks. */
    public String terminate() {
        return "select pg_terminate_backend(pid) from pg_stat_activity where %s = '%s'".formatted(IDENTITY, identity);
    }
}
