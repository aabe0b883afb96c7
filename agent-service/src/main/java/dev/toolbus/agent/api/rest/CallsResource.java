package dev.toolbus.agent.api.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.runs.NewRuns;
import dev.toolbus.agent.runs.Runs;
import dev.toolbus.agent.runs.ToolCall;
import dev.toolbus.protocol.Json;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestHeader;
import org.jspecify.annotations.Nullable;

@Path("/v1/services/{service}/tools/{name}/calls")
@Tag(name = "Runs")
@NonBlocking
public class CallsResource {
    public record CallRequest(
            @Nullable ObjectNode arguments, @Nullable String user) {}

    private final Requester requester;
    private final NewRuns newRuns;
    private final Runs runs;

    CallsResource(Requester requester, NewRuns newRuns, Runs runs) {
        this.requester = requester;
        this.newRuns = newRuns;
        this.runs = runs;
    }

    @POST
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Call one tool over Kafka, with no model, and wait until it ends or awaits approval")
    public Uni<ToolCall> callTool(
            String service, String name, @RestHeader("Idempotency-Key") @Nullable String key, CallRequest request) {
        ObjectNode arguments = Objects.requireNonNullElseGet(request.arguments(), Json::object);
        return runs.call(newRuns.directCall(requester.origin(key), service, name, arguments, request.user()));
    }
}
