package dev.toolbus.agent.engine.cluster;

import io.vertx.core.Future;
import java.util.Optional;

/** The replicas' leases, timed by the database's clock. */
public interface LeaseStore {
    /**
     * {@code format} is the latest {@link JournalFormat} that every replica reads. One whose lease has only just expired
     * counts too, since it may be paused or restarting.
     */
    record Granted(int id, boolean hasPeers, int format) {}

    /** A new lease, whose id was never used before. */
    Future<Granted> take(long millis);

    /** Empty if the lease has expired. */
    Future<Optional<Granted>> renew(int id, long millis);

    Future<Void> delete(int id);
}
