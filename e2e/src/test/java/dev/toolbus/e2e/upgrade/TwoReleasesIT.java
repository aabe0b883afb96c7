package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Command;
import dev.toolbus.e2e.harness.EarlierRelease;
import dev.toolbus.e2e.harness.Events;
import dev.toolbus.e2e.harness.ToolProcess;
import dev.toolbus.e2e.upgrade.Errand.Kind;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Upgrades from 0.1.0 and rolls back under load, by the steps in docs/operations.md. */
@Isolated
@Tag("long")
class TwoReleasesIT {
    private static final String COMMIT_OF_0_1_0 = "72dff2068ca88befc6183d0ea9c3e6db8d7e1286";
    private static final Path THIS_RELEASE = Command.PROJECT.resolve("agent-service");
    private static final Map<String, String> ON_A_LATER_SCHEMA =
            Map.of("QUARKUS_FLYWAY_IGNORE_FUTURE_MIGRATIONS", "true");
    private static final String PLACEHOLDER = "needs a later release of Toolbus";
    private static final String IN_FORMAT_2 = "select title from orchestrator.runs where format > 1";
    private static final String IN_THE_WAY_OF_A_ROLLBACK = """
            select id from orchestrator.runs where ended_at is null and format > 1
            union select run_id from orchestrator.kept_results""";

    private final Path release010 = EarlierRelease.agentService(COMMIT_OF_0_1_0);

    @AutoClose
    private final Cluster cluster = new Cluster();

    private Office office;
    private Clients clients;
    private ToolProcess earlier;
    private ToolProcess later;

    @Test
    void anUpgradeAndARollbackLoseNothing() {
        earlier = cluster.admit(cluster.start(release010, Map.of()));
        office = new Office(cluster, cluster.api(earlier));
        clients = new Clients(cluster, office.agent());
        Books books = new Books(cluster, office, clients);

        thisReleaseJoins();
        resultsCrossBothWays();
        theEarlierReleaseIsKilled();
        thisReleaseIsKilled();
        books.assertBalanced(cluster.api(later));
        assertThat(cluster.query(IN_FORMAT_2)).isEmpty();
        assertThat(cluster.query("select digest from orchestrator.payloads")).isEmpty();
        books.assertToldAlike(cluster.api(earlier), cluster.api(later));

        format2BeginsOnceTheEarlierReleaseHasStopped();
        rollBack();

        // Coming forward again shows the results for which 0.1.0 had only a placeholder.
        later = cluster.admit(cluster.start(THIS_RELEASE, Map.of()));
        books.assertBalanced(cluster.api(later));
        System.out.printf("Two releases: %d runs%n", clients.accepted().size());
    }

    @AfterEach
    void stopTheLoad() {
        if (clients != null) {
            clients.close();
            office.close();
        }
    }

    /** A client that began to follow a run before the migration goes on with the ids that it was given. */
    private void thisReleaseJoins() {
        Errand errand = new Errand(Kind.APPROVED, "before");
        JsonNode open = clients.begin(errand, 0, null);
        String events = Clients.path(open) + "/events";
        List<Events.Event> before;
        try (Events stream = cluster.api(earlier).events("GET", events, null)) {
            stream.next("tool_call.finished");
            before = stream.seen();
        }
        clients.wave().join();
        assertThat(cluster.query("select max(version::int) from orchestrator.flyway_schema_history"))
                .containsExactly("5");

        later = cluster.start(THIS_RELEASE, Map.of());
        // Bounded, because a busy machine starts a replica slowly and every run is audited.
        for (int wave = 0; wave < 10 && !later.isReady(); wave++) {
            clients.wave().join();
        }
        cluster.admit(later);
        clients.wave().join();

        clients.approve(errand, open, 1);
        assertThat(idsAndNames(cluster.api(later).events("GET", events, null).all()))
                .startsWith(idsAndNames(before).toArray(String[]::new));
    }

    private void resultsCrossBothWays() {
        List<ToolProcess> replicas = List.of(earlier, later);
        for (int accepting = 0; accepting < 2; accepting++) {
            int replica = accepting;
            ToolProcess other = replicas.get(1 - replica);
            double before = appliedResults(other);
            eventually().until(() -> {
                clients.waveAt(replica).join();
                return appliedResults(other) > before;
            });
        }
    }

    /** Its expired lease holds format 2 back while it restarts, which needs a setting now that the schema is newer. */
    private void theEarlierReleaseIsKilled() {
        assertDoesNotStart(cluster.start(release010, Map.of()), "Detected applied migration not resolved locally: 6");
        killUnderLoad(earlier, later);
        assertThat(format()).isEqualTo(1);
        earlier = cluster.admit(cluster.start(release010, ON_A_LATER_SCHEMA));
    }

    private void thisReleaseIsKilled() {
        killUnderLoad(later, earlier);
        later = cluster.admit(cluster.start(THIS_RELEASE, Map.of()));
        clients.wave().join();
    }

    /** The victim has model requests under way, and results are about to come to its partitions. */
    private void killUnderLoad(ToolProcess victim, ToolProcess survivor) {
        double recovered = survivor.metric("toolbus_recoveries_total");
        CountDownLatch killed = new CountDownLatch(1);
        office.holdUntil(killed);
        CompletableFuture<Void> wave = clients.wave();
        eventually().until(() -> cluster.query("""
                select distinct holders from orchestrator.runs
                where title like 'SMALL%' and ended_at is null and cardinality(holders) = 1""").size() == 2);
        cluster.kill(victim);
        killed.countDown();
        wave.join();
        assertThat(survivor.metric("toolbus_recoveries_total")).isGreaterThan(recovered);
    }

    private void format2BeginsOnceTheEarlierReleaseHasStopped() {
        CompletableFuture<Void> wave = clients.wave();
        cluster.stop(earlier);
        wave.join();
        eventually().until(() -> format() == 2);
        clients.wave().join();
        assertThat(cluster.query(IN_FORMAT_2)).isNotEmpty().noneMatch(input -> input.startsWith("SMALL"));
    }

    private void rollBack() {
        Errand approved = new Errand(Kind.APPROVED, "open");
        Errand cancelled = new Errand(Kind.CANCELLED, "open");
        JsonNode toApprove = clients.begin(approved, 0, null);
        JsonNode toCancel = clients.begin(cancelled, 0, null);
        eventually().until(() -> cluster.query(IN_FORMAT_2).containsAll(List.of(approved.input(), cancelled.input())));

        ToolProcess tooSoon = cluster.start(release010, ON_A_LATER_SCHEMA);
        ToolProcess heldBack = cluster.start(THIS_RELEASE, Map.of("TOOLBUS_RUNS_JOURNAL_FORMAT", "1"));
        assertDoesNotStart(tooSoon, "Set TOOLBUS_RUNS_JOURNAL_FORMAT=1");
        cluster.admit(heldBack);
        cluster.stop(later);
        later = heldBack;
        assertThat(format()).isEqualTo(1);
        List<String> inFormat2 = cluster.query(IN_FORMAT_2);
        clients.wave().join();

        assertThat(cluster.query(IN_THE_WAY_OF_A_ROLLBACK))
                .containsExactlyInAnyOrder(
                        toApprove.path("id").asText(), toCancel.path("id").asText());
        clients.approve(approved, toApprove, 0);
        clients.cancel(toCancel, 0);
        eventually().until(() -> cluster.query(IN_THE_WAY_OF_A_ROLLBACK), List::isEmpty);

        earlier = cluster.admit(cluster.start(release010, ON_A_LATER_SCHEMA));
        String events = Clients.path(toApprove) + "/events";
        assertThat(idsAndNames(cluster.api(earlier).events("GET", events, null).all()))
                .isEqualTo(idsAndNames(
                        cluster.api(later).events("GET", events, null).all()));
        CompletableFuture<Void> wave = clients.wave();
        cluster.stop(later);
        wave.join();
        assertThat(cluster.query(IN_FORMAT_2)).containsExactlyInAnyOrderElementsOf(inFormat2);
        assertOnlyTheLargeResultIsHidden(approved, toApprove);
    }

    private void assertOnlyTheLargeResultIsHidden(Errand errand, JsonNode inFormat2) {
        JsonNode run = cluster.api(earlier).get(Clients.path(inFormat2));
        assertThat(run.path("output").asText()).isEqualTo(errand.output());
        assertThat(run.at("/tool_calls/0/output").asText()).contains(PLACEHOLDER);
        assertThat(run.at("/tool_calls/1/output").asText()).isEqualTo(errand.receipt());

        clients.await(clients.begin(new Errand(Kind.SMALL, "after"), 0, inFormat2), "completed", 0);
        assertThat(office.lastPrompt().toString()).contains(PLACEHOLDER);
    }

    private double format() {
        return later.metric("toolbus_journal_format");
    }

    private static double appliedResults(ToolProcess replica) {
        return replica.metric("toolbus_results_total", "applied");
    }

    private static void assertDoesNotStart(ToolProcess replica, String reason) {
        replica.awaitExit();
        assertThat(replica.log()).contains(reason);
    }

    private static List<String> idsAndNames(List<Events.Event> events) {
        return events.stream()
                .filter(event -> event.id() != null)
                .map(event -> event.id() + " " + event.name())
                .toList();
    }
}
