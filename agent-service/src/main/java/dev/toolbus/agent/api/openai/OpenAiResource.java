package dev.toolbus.agent.api.openai;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.agents.Agents;
import dev.toolbus.agent.api.rest.Allowed;
import dev.toolbus.agent.api.rest.ConsoleLinks;
import dev.toolbus.agent.api.rest.ConsoleLinks.Console;
import dev.toolbus.agent.api.rest.Requester;
import dev.toolbus.agent.runs.HandOvers;
import dev.toolbus.agent.runs.NewRun;
import dev.toolbus.agent.runs.NewRuns;
import dev.toolbus.agent.runs.Origin;
import dev.toolbus.agent.runs.RunEvent;
import dev.toolbus.agent.runs.Runs;
import dev.toolbus.agent.threads.Contexts;
import dev.toolbus.agent.validation.Names;
import dev.toolbus.agent.validation.Refusal;
import dev.toolbus.protocol.Json;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestHeader;
import org.jspecify.annotations.Nullable;

@Path("/openai/v1")
@Tag(name = "OpenAI protocol")
@NonBlocking
public class OpenAiResource {
    private final Requester requester;
    private final ConsoleLinks links;
    private final Agents agents;
    private final HandOvers handOvers;
    private final ItemReferences references;
    private final NewRuns newRuns;
    private final Runs runs;

    OpenAiResource(
            Requester requester,
            ConsoleLinks links,
            Agents agents,
            HandOvers handOvers,
            ItemReferences references,
            NewRuns newRuns,
            Runs runs) {
        this.requester = requester;
        this.links = links;
        this.agents = agents;
        this.handOvers = handOvers;
        this.references = references;
        this.newRuns = newRuns;
        this.runs = runs;
    }

    @GET
    @Path("models")
    @Produces(MediaType.APPLICATION_JSON)
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "List the agents that you may run, as models")
    public ObjectNode listAgentsAsModels() {
        ObjectNode list = Json.object().put("object", "list");
        ArrayNode data = list.putArray("data");
        agents.namesFor(requester.caller().team()).forEach(agent -> data.add(asModel(agent)));
        return list;
    }

    @GET
    @Path("models/{model}")
    @Produces(MediaType.APPLICATION_JSON)
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Read one agent as a model")
    @APIResponse(
            responseCode = "200",
            description = "The model.",
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)))
    public Response getAgentAsModel(String model) {
        return ifUnknown(requester.caller(), model)
                .orElseGet(() -> Response.ok(asModel(model)).build());
    }

    @POST
    @Path("chat/completions")
    @Produces({MediaType.APPLICATION_JSON, MediaType.SERVER_SENT_EVENTS})
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Run the agent that `model` names on the request's messages")
    @APIResponse(
            responseCode = "200",
            description = "The completion; with `stream`, its chunks.",
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)),
                @Content(mediaType = MediaType.SERVER_SENT_EVENTS, schema = @Schema(type = SchemaType.OBJECT))
            })
    public Uni<Response> createChatCompletion(@RestHeader("Idempotency-Key") @Nullable String key, ObjectNode body) {
        Origin origin = requester.origin(key);
        Console console = links.console();
        return Contexts.offload(() -> CompletionRequest.ofChat(body))
                .chain(request -> answer(origin, request, console));
    }

    @POST
    @Path("responses")
    @Produces({MediaType.APPLICATION_JSON, MediaType.SERVER_SENT_EVENTS})
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Run the agent that `model` names on the request's input")
    @APIResponse(
            responseCode = "200",
            description = "The response; with `stream`, its events.",
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)),
                @Content(mediaType = MediaType.SERVER_SENT_EVENTS, schema = @Schema(type = SchemaType.OBJECT))
            })
    public Uni<Response> createResponse(@RestHeader("Idempotency-Key") @Nullable String key, ObjectNode body) {
        Origin origin = requester.origin(key);
        Console console = links.console();
        return Contexts.offload(() -> InputItems.references(new Field(body, "").get("input")))
                .chain(ids -> references.find(origin.caller(), console, ids))
                .chain(referred -> Contexts.offload(() -> CompletionRequest.ofResponses(body, referred)))
                .chain(request -> answer(origin, request, console));
    }

    private Uni<Response> answer(Origin origin, CompletionRequest request, Console console) {
        return ifUnknown(origin.caller(), request.chat().agent())
                .map(refused -> Uni.createFrom().item(refused))
                .orElseGet(() -> complete(origin, request, console));
    }

    private Uni<Response> complete(Origin origin, CompletionRequest request, Console console) {
        return handOvers
                .restore(origin.caller(), request.chat())
                .chain(chat -> Contexts.offload(() -> newRuns.chat(origin, chat)))
                .chain(run -> start(run).chain(events -> {
                    Completion completion = new Completion(run, console, request.envelope());
                    return request.stream()
                            ? Uni.createFrom().item(completion.streamed(events))
                            : completion.whole(events);
                }));
    }

    private Uni<Multi<RunEvent>> start(NewRun run) {
        Caller caller = run.origin().caller();
        return runs.startAndStream(run).map(events -> Settling.of(events, id -> runs.get(caller, id)));
    }

    private Optional<Response> ifUnknown(Caller caller, String agent) {
        List<String> known = agents.namesFor(caller.team());
        if (known.contains(agent)) {
            return Optional.empty();
        }
        String message = "There is no agent %s. Give an agent's name as the model: %s."
                .formatted(Refusal.quote(agent), Names.list(known));
        return Optional.of(new OpenAiError(404, "model_not_found", message).response());
    }

    private static ObjectNode asModel(String agent) {
        return Json.object()
                .put("id", agent)
                .put("object", "model")
                .put("created", 0)
                .put("owned_by", "toolbus");
    }
}
