package dev.toolbus.agent.engine.cluster;

import dev.toolbus.agent.engine.Fence;
import dev.toolbus.agent.engine.RunConfig;
import dev.toolbus.agent.engine.Scheduler;
import dev.toolbus.agent.loop.journal.JournalFormat;
import dev.toolbus.agent.validation.Refusal;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jboss.logging.Logger;

/**
 * This replica's right to write, timed by the database's clock and checked by every write. An expired lease is never
 * renewed: the replica takes a new one, and the outbox of the old one is recovered like a dead replica's.
 */
@Singleton
public class Lease implements Fence {
    private static final Logger LOG = Logger.getLogger(Lease.class);
    private static final int NONE = 0;

    private final LeaseStore store;
    private final Scheduler scheduler;
    private final long millis;
    private final int allowedFormat;
    private volatile int id = NONE;
    private volatile int format = JournalFormat.FIRST;
    private volatile long validUntil;
    private volatile boolean hasPeers;
    private boolean surrendered;

    public Lease(LeaseStore store, Scheduler scheduler, RunConfig config) {
        this.store = store;
        this.scheduler = scheduler;
        this.millis = config.lease().toMillis();
        this.validUntil = scheduler.uptime();
        this.allowedFormat = config.journalFormat().orElse(JournalFormat.LATEST);
        if (allowedFormat < JournalFormat.FIRST || allowedFormat > JournalFormat.LATEST) {
            throw new IllegalArgumentException("toolbus.runs.journal-format is %d. Give %d to %d, or leave it out."
                    .formatted(allowedFormat, JournalFormat.FIRST, JournalFormat.LATEST));
        }
    }

    public int id() {
        return id;
    }

    /** False while the database is away. Any thread may ask. */
    public boolean isValid() {
        return id != NONE && scheduler.uptime() < validUntil;
    }

    public boolean hasPeers() {
        return hasPeers;
    }

    long renewalMillis() {
        return millis / 5;
    }

    @Override
    public <T> Future<T> guard(IntFunction<Future<T>> write) {
        int under = id;
        return Scheduler.attempt(() -> write.apply(under)).andThen(outcome -> {
            if (outcome.failed() && Refusal.isOutage(outcome.cause())) {
                abandon(under, "a write failed");
            }
        });
    }

    @Override
    public void giveUp(String why) {
        abandon(id, why);
    }

    /** Any thread may ask. */
    @Override
    public int format() {
        return format;
    }

    Future<Void> renew() {
        if (surrendered) {
            return Future.succeededFuture();
        }
        int current = id;
        long sentAt = scheduler.uptime();
        Future<Optional<LeaseStore.Granted>> answer =
                current == NONE ? store.take(millis).map(Optional::of) : store.renew(current, millis);
        return answer.compose(granted -> {
                    if (granted.isEmpty() || id != current) {
                        abandon(current, "it expired");
                        return renew();
                    }
                    id = granted.get().id();
                    hasPeers = granted.get().hasPeers();
                    format = Math.min(allowedFormat, granted.get().format());
                    validUntil = sentAt + millis;
                    return Future.<Void>succeededFuture();
                })
                .onFailure(failure -> validUntil = sentAt);
    }

    /** Lets the other replicas take over at once. */
    Future<Void> surrender() {
        int current = id;
        surrendered = true;
        id = NONE;
        return store.delete(current);
    }

    private void abandon(int lease, String why) {
        if (id == lease && lease != NONE) {
            LOG.warnf("Giving up lease %d because %s; its runs will be recovered", lease, why);
            id = NONE;
        }
    }
}
