package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Topic;
import java.util.List;

/** Holds what the clients asked for against what is stored and what the tools did. */
record Books(Cluster cluster, Office office, Clients clients) {
    void assertBalanced(Api api) {
        eventually()
                .until(
                        () -> cluster.query("select title from orchestrator.runs where ended_at is null"),
                        List::isEmpty);
        List<Errand> errands = clients.accepted();
        assertThat(cluster.query("select title from orchestrator.runs"))
                .containsExactlyInAnyOrderElementsOf(
                        errands.stream().map(Errand::input).toList());
        assertThat(office.payments())
                .containsExactlyInAnyOrderElementsOf(
                        errands.stream().filter(Errand::pays).map(Errand::input).toList());
        assertThat(Topic.records(cluster.stack(), "toolbus.dead-letters")).isEmpty();
        assertThat(cluster.query("select call_id from orchestrator.kept_results"))
                .isEmpty();
        for (String row : cluster.query("select id || ' ' || title from orchestrator.runs")) {
            String[] idAndInput = row.split(" ", 2);
            assertEndedRightly(Errand.of(idAndInput[1]), api.get("/v1/runs/" + idAndInput[0]));
        }
    }

    /** Every run, its events with their ids, and every conversation. */
    void assertToldAlike(Api earlier, Api later) {
        List<String> paths = cluster.query("""
                select '/v1/runs/' || id from orchestrator.runs
                union select '/v1/runs/' || id || '/events' from orchestrator.runs
                union select '/v1/conversations/' || conversation_id from orchestrator.runs""");
        paths.parallelStream()
                .forEach(path -> Sample.assertKept(path, Sample.reply(earlier, path), Sample.reply(later, path)));
    }

    private static void assertEndedRightly(Errand errand, JsonNode run) {
        boolean cancelled = errand.kind() == Errand.Kind.CANCELLED;
        assertThat(run.path("status").asText())
                .as("%s: %s", errand.input(), run.path("error"))
                .isEqualTo(cancelled ? "cancelled" : "completed");
        if (!cancelled) {
            assertThat(run.path("output").asText()).as(errand.input()).isEqualTo(errand.output());
        }
        if (errand.pays()) {
            assertThat(run.at("/tool_calls/0/output").asText())
                    .as(errand.input())
                    .isEqualTo(errand.document());
        }
    }
}
