package dev.toolbus.agent.usage;

import dev.toolbus.agent.access.Directory;
import dev.toolbus.agent.access.Team;
import dev.toolbus.agent.loop.journal.Spending;
import dev.toolbus.agent.loop.journal.Usage;
import dev.toolbus.agent.store.Outages;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Counts in memory and writes each second, so a killed replica loses at most its last second's counts. */
@Singleton
public class UsageMeter {
    private static final Logger LOG = Logger.getLogger(UsageMeter.class);
    private static final Duration PERIOD = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int AFTER_DRAINING = 4000;

    private record TeamDay(String team, LocalDate day) {}

    private final Map<UsageTable.Key, Tally> unwritten = new ConcurrentHashMap<>();
    private final Map<TeamDay, Spending> spent = new ConcurrentHashMap<>();
    private final AtomicBoolean syncing = new AtomicBoolean();
    private final UsageTable table;
    private final Directory directory;

    UsageMeter(UsageTable table, Directory directory) {
        this.table = table;
        this.directory = directory;
    }

    void start(@Observes StartupEvent startup, Vertx vertx) {
        readSpent().await().atMost(Duration.ofMinutes(1));
        vertx.setPeriodic(PERIOD.toMillis(), timer -> sync());
    }

    void stop(@Observes @Priority(AFTER_DRAINING) ShutdownEvent shutdown) {
        flush().ifNoItem()
                .after(PATIENCE)
                .fail()
                .onFailure()
                .invoke(UsageMeter::report)
                .onFailure()
                .recoverWithNull()
                .await()
                .indefinitely();
    }

    public void run(String team, String agent) {
        add(new UsageTable.Key(today(), team, agent, "", "", ""), new Tally(1, 0, 0, 0, 0, null, 0, 0, 0));
    }

    public void model(String team, String agent, String model, Usage reply) {
        add(
                new UsageTable.Key(today(), team, agent, "", "", model),
                new Tally(
                        0,
                        1,
                        reply.inputTokens(),
                        reply.cachedInputTokens(),
                        reply.outputTokens(),
                        reply.cost(),
                        0,
                        0,
                        0));
        spent.merge(new TeamDay(team, today()), reply.spending(), Spending::plus);
    }

    /** {@code agent} is empty for a direct call. */
    public void tool(String team, String agent, String service, String tool, boolean failed, long millis) {
        add(
                new UsageTable.Key(today(), team, agent, service, tool, ""),
                new Tally(0, 0, 0, 0, 0, null, 1, failed ? 1 : 0, millis));
    }

    /** All that this replica counted, and what the others had written a second ago. */
    Spending spentToday(String team) {
        return spent.getOrDefault(new TeamDay(team, today()), Spending.NONE);
    }

    Uni<Void> flush() {
        Map<UsageTable.Key, Tally> batch = new HashMap<>();
        for (UsageTable.Key key : List.copyOf(unwritten.keySet())) {
            Tally tally = unwritten.remove(key);
            if (tally != null) {
                batch.put(key, tally);
            }
        }
        if (batch.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        return table.add(batch)
                .onFailure(Outages::isDatabase)
                .invoke(() -> batch.forEach((key, tally) -> unwritten.merge(key, tally, Tally::plus)));
    }

    static LocalDate today() {
        return LocalDate.now(ZoneOffset.UTC);
    }

    private void add(UsageTable.Key key, Tally tally) {
        unwritten.merge(key, tally, Tally::plus);
    }

    private void sync() {
        if (syncing.compareAndSet(false, true)) {
            flush().chain(this::readSpent)
                    .eventually(() -> syncing.set(false))
                    .subscribe()
                    .with(done -> {}, UsageMeter::report);
        }
    }

    private Uni<Void> readSpent() {
        LocalDate day = today();
        spent.keySet().removeIf(counted -> counted.day().isBefore(day));
        List<String> limited = directory.teams().stream()
                .filter(team ->
                        team.limits().tokensPerDay() != null || team.limits().costPerDay() != null)
                .map(Team::name)
                .toList();
        if (limited.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        return table.spent(day, limited)
                .invoke(totals ->
                        totals.forEach((team, sum) -> spent.merge(new TeamDay(team, day), sum, UsageMeter::larger)))
                .replaceWithVoid();
    }

    private static Spending larger(Spending one, Spending other) {
        return new Spending(Math.max(one.tokens(), other.tokens()), one.cost().max(other.cost()));
    }

    private static void report(Throwable failure) {
        LOG.log(Outages.isDatabase(failure) ? Logger.Level.DEBUG : Logger.Level.WARN, "Could not store usage", failure);
    }
}
