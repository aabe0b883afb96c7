package dev.toolbus.agent.access;

import dev.toolbus.agent.store.Notifications;
import dev.toolbus.agent.validation.Refusal;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;

/** Each team's requests a minute. Replicas tell each other what they admitted, so the limit holds for all together. */
@Singleton
public class RequestRates {
    private static final Logger LOG = Logger.getLogger(RequestRates.class);
    private static final String CHANNEL = "toolbus_requests";
    private static final long SHARE_EVERY_MS = 500;

    private final String replica = UUID.randomUUID().toString();
    private final Map<String, Allowance> allowances = new ConcurrentHashMap<>();
    private final Map<String, Integer> untold = new ConcurrentHashMap<>();
    private final Directory directory;
    private final Notifications broadcast;

    RequestRates(Directory directory, Notifications broadcast) {
        this.directory = directory;
        this.broadcast = broadcast;
    }

    void start(@Observes StartupEvent startup, Vertx vertx) {
        broadcast.listen(CHANNEL, this::hear, () -> {});
        vertx.setPeriodic(SHARE_EVERY_MS, timer -> untold.keySet().forEach(this::tell));
    }

    /** The admin is never refused, and so can always change a limit. */
    public void admit(Caller caller) {
        Integer limit = directory.limits(caller.team()).requestsPerMinute();
        if (limit == null || caller.role() == Role.ADMIN) {
            return;
        }
        Duration wait = allowance(caller.team()).take(limit, System.nanoTime());
        if (!wait.isZero()) {
            throw Refusal.overLimit(
                    "Team '%s' is past its limit of %d requests a minute. Slow down, or ask an admin to raise limits.requests_per_minute."
                            .formatted(caller.team(), limit),
                    wait);
        }
        untold.merge(caller.team(), 1, Integer::sum);
    }

    private void tell(String team) {
        Integer admitted = untold.remove(team);
        if (admitted != null) {
            broadcast
                    .send(CHANNEL, replica + " " + team + " " + admitted)
                    .subscribe()
                    .with(sent -> {}, failure -> LOG.debug("Could not share a request count", failure));
        }
    }

    private void hear(String message) {
        String[] parts = message.split(" ", 3);
        Integer limit = directory.limits(parts[1]).requestsPerMinute();
        if (limit != null && !parts[0].equals(replica)) {
            allowance(parts[1]).charge(Integer.parseInt(parts[2]), limit, System.nanoTime());
        }
    }

    private Allowance allowance(String team) {
        return allowances.computeIfAbsent(team, name -> new Allowance(System.nanoTime()));
    }
}
