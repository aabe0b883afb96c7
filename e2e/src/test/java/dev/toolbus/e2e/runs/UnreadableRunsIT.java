package dev.toolbus.e2e.runs;

import static dev.toolbus.e2e.harness.Answer.call;
import static dev.toolbus.e2e.harness.Answer.text;
import static dev.toolbus.e2e.harness.Eventually.eventually;
import static dev.toolbus.e2e.harness.Json.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolbus.e2e.harness.Api;
import dev.toolbus.e2e.harness.Names;
import dev.toolbus.e2e.harness.RawWorker;
import dev.toolbus.e2e.harness.ScriptedModel;
import dev.toolbus.e2e.harness.Stack;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Runs that a later release has written to. */
class UnreadableRunsIT {
    private final Stack stack = Stack.shared();
    private final Api api = stack.api().asNew(Names.unique("later"), "owner");
    private final ScriptedModel model = new ScriptedModel(stack.api())
            .always(request -> request.path("messages").size() == 1 ? call("look", "{}") : text("Done."));
    private final RawWorker worker = new RawWorker(stack, api)
            .tool(json("{name: 'look', effect: 'read_only', timeout_ms: 600000}"))
            .start();
    private final String agent = model.agent(api, json("{tools: [%s]}", worker.service()));

    @AfterEach
    void close() {
        worker.close();
        model.close();
    }

    @Test
    void aResultIsKeptUntilItsRunCanBeRead() {
        String id = start(null).path("id").asText();
        JsonNode call = worker.nextCall();
        makeUnreadable(id, 99);

        worker.answer(call, "x".repeat(100_000));
        eventually()
                .until(() -> !stack.query("select 1 from orchestrator.kept_results where run_id = ?::uuid", id)
                        .isEmpty());
        Api.Reply refused = api.send("GET", "/v1/runs/" + id, null);
        assertThat(refused.status()).isEqualTo(409);
        assertThat(refused.detail()).contains("journal format 99", "Upgrade");
        assertThat(stack.api()
                        .asNew(Names.unique("other"), "owner")
                        .send("GET", "/v1/runs/" + id, null)
                        .status())
                .isEqualTo(404);
        assertThat(stack.api().metric("toolbus_runs_unreadable_total")).isPositive();

        stack.query("""
                with mended as (update orchestrator.journal set entries = '[]' where run_id = ?::uuid and entries like '%"later"%')
                update orchestrator.runs set format = 1 where id = ?::uuid""", id, id);
        assertThat(api.awaitRun(id, "completed").at("/tool_calls/0/output").asText())
                .hasSize(100_000);
        eventually()
                .until(() -> stack.query("select 1 from orchestrator.kept_results where run_id = ?::uuid", id)
                        .isEmpty());
    }

    @Test
    void itCanBeCancelledAndDeletedAndHoldsUpNoOtherRun() {
        JsonNode first = start(null);
        String id = first.path("id").asText();
        worker.nextCall();
        String queued = start(first.get("conversation_id")).path("id").asText();
        eventually()
                .until(() -> !stack.query(
                                "select 1 from orchestrator.journal where run_id = ?::uuid and entries like '%followed%'",
                                id)
                        .isEmpty());
        makeUnreadable(id, 1);

        JsonNode cancelled = api.post("/v1/runs/" + id + "/cancel", null);

        assertThat(cancelled.path("status").asText()).isEqualTo("cancelled");
        assertThat(cancelled.path("error").asText()).contains("could not read");
        assertThat(api.awaitRun(queued, "failed").path("error").asText()).contains("An earlier turn", id);
        api.delete("/v1/conversations/" + first.path("conversation_id").asText());
        assertThat(api.send("GET", "/v1/runs/" + id, null).status()).isEqualTo(404);
    }

    private JsonNode start(JsonNode conversation) {
        return api.post(
                "/v1/runs",
                json("{agent: %s, input: 'Go.', background: true, conversation_id: %s}", agent, conversation));
    }

    /** Once no replica has commands of it in hand, or that one would have all its runs recovered. */
    private void makeUnreadable(String id, int format) {
        eventually().until(() -> !stack.query("""
                with run as (update orchestrator.runs set version = version + 1, format = ?
                             where id = ?::uuid and holders = '{}' returning id, version)
                insert into orchestrator.journal select id, now(), version, '[{"type": "later"}]' from run returning run_id""", format, id).isEmpty());
    }
}
