package dev.toolbus.agent.store.journal;

import dev.toolbus.agent.engine.RunConfig;
import io.quarkus.logging.Log;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import jakarta.inject.Singleton;

/**
 * This replica's right to write, timed by PostgreSQL's clock and checked by every write. An expired lease is never
 * renewed: the replica takes a new one, and whatever it held under the old one is recovered like a dead replica's.
 */
@Singleton
public class Lease {
    public static final int NONE = 0;

    private static final String TAKE = """
            with expired as (delete from orchestrator.replicas where expires_at < now())
            insert into orchestrator.replicas (expires_at) values (now() + $1::float8 * interval '1 ms')
            returning id, exists (select from orchestrator.replicas where expires_at > now())""";
    private static final String RENEW = """
            update orchestrator.replicas set expires_at = now() + $1::float8 * interval '1 ms'
            where id = $2 and expires_at > now()
            returning id, exists (select from orchestrator.replicas where id <> $2 and expires_at > now())""";

    private final Database database;
    private final long millis;
    private volatile int id = NONE;
    private volatile long validUntilNanos = System.nanoTime();
    private volatile boolean hasPeers;
    private boolean surrendered;

    Lease(Database database, RunConfig config) {
        this.database = database;
        this.millis = config.lease().toMillis();
    }

    public int id() {
        return id;
    }

    /** False while PostgreSQL is away. Any thread may ask. */
    public boolean isValid() {
        return id != NONE && System.nanoTime() - validUntilNanos < 0;
    }

    public boolean hasPeers() {
        return hasPeers;
    }

    public long renewalMillis() {
        return millis / 5;
    }

    public Future<Void> renew() {
        if (surrendered) {
            return Future.succeededFuture();
        }
        int held = id;
        long sentAt = System.nanoTime();
        double length = (double) millis;
        return database.inOrder(held == NONE ? TAKE : RENEW, held == NONE ? Tuple.of(length) : Tuple.of(length, held))
                .compose(rows -> {
                    if (rows.size() == 0 || id != held) {
                        abandon(held, "it expired");
                        return renew();
                    }
                    Row row = rows.iterator().next();
                    id = row.getInteger(0);
                    hasPeers = row.getBoolean(1);
                    validUntilNanos = sentAt + millis * 1_000_000;
                    return Future.<Void>succeededFuture();
                })
                .onFailure(failure -> validUntilNanos = sentAt);
    }

    /** For when a write may or may not have happened: recovery then finds out what is left to do. */
    void abandon(int lease, String why) {
        if (id == lease && lease != NONE) {
            Log.warnf("Giving up lease %d because %s; its runs will be recovered", lease, why);
            id = NONE;
        }
    }

    /** Lets the other replicas take over at once. */
    public Future<Void> surrender() {
        int held = id;
        surrendered = true;
        id = NONE;
        return database.inOrder("delete from orchestrator.replicas where id = $1", Tuple.of(held))
                .mapEmpty();
    }
}
