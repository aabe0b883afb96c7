package dev.toolbus.e2e.upgrade;

import static dev.toolbus.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
        paths.parallelStream().forEach(path -> {
            JsonNode then = Sample.reply(earlier, path);
            JsonNode now = Sample.reply(later, path);
            leaveOutInterruptedAttempts(then, now);
            Sample.assertKept(path, then, now);
        });
    }

    /** Release 0.1.0 lists no request that was cancelled or lost with its replica, and times the steps around one otherwise. */
    private static void leaveOutInterruptedAttempts(JsonNode then, JsonNode now) {
        List<JsonNode> before = then.findParents("model_steps");
        List<JsonNode> after = now.findParents("model_steps");
        for (int i = 0; i < before.size(); i++) {
            ArrayNode steps = (ArrayNode) after.get(i).get("model_steps");
            int attempts = steps.size();
            if (steps.removeIf(step -> !step.get("status").asText().equals("succeeded"))
                            .size()
                    < attempts) {
                ((ObjectNode) before.get(i).get("usage")).remove("model_ms");
                before.get(i).get("model_steps").forEach(step -> ((ObjectNode) step).remove("started_at"));
            }
        }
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
