package dev.toolbus.agent.api.mcp;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.runs.NewRuns;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.agent.runs.Runs;
import dev.toolbus.agent.validation.Refusal;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;

/** MCP calls are direct calls. One that awaits approval is picked up later by its run's id, on any replica. */
@Singleton
class McpCalls {
    /** Well inside the minute after which most clients give a request up. */
    private static final Duration PATIENCE = Duration.ofSeconds(25);

    private final NewRuns newRuns;
    private final Runs runs;

    McpCalls(NewRuns newRuns, Runs runs) {
        this.newRuns = newRuns;
        this.runs = runs;
    }

    Uni<CallToolResult> make(Client client, String service, String tool, ObjectNode arguments) {
        return runs.call(newRuns.directCall(client.origin(), service, tool, arguments, null))
                .map(call -> McpResults.of(call, client.console()));
    }

    Uni<CallToolResult> awaitApproval(Client client, ObjectNode arguments) {
        String id = arguments.path(Definitions.RUN_ID).asText();
        Caller caller = client.origin().caller();
        return runs.get(caller, id)
                .invoke(McpCalls::requireDirect)
                .call(() -> ending(caller, id))
                .chain(() -> runs.get(caller, id))
                .map(run -> McpResults.of(run.toolCalls().get(0), client.console()));
    }

    private Uni<Void> ending(Caller caller, String id) {
        return runs.events(caller, id, 0)
                .chain(events -> events.onItem().ignoreAsUni())
                .ifNoItem()
                .after(PATIENCE)
                .recoverWithUni(Uni.createFrom().voidItem());
    }

    private static void requireDirect(Run run) {
        if (!run.agent().isEmpty()) {
            throw Refusal.invalid(
                    Definitions.RUN_ID,
                    "Run %s is an agent's. Give the run_id from a call that awaits approval.".formatted(run.id()));
        }
    }
}
