package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.loop.journal.RunStatus;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.runs.ApprovalRequest;
import dev.toolbus.agent.runs.NewRun;
import dev.toolbus.agent.runs.NewRuns;
import dev.toolbus.agent.runs.Run;
import dev.toolbus.agent.runs.RunControls;
import dev.toolbus.agent.runs.RunEvent;
import dev.toolbus.agent.runs.RunRequest;
import dev.toolbus.agent.runs.Runs;
import dev.toolbus.agent.store.journal.RunSummary;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/v1/runs")
@Tag(name = "Runs")
@NonBlocking
public class RunsResource {
    private final Requester requester;
    private final NewRuns newRuns;
    private final Runs runs;
    private final RunControls controls;

    RunsResource(Requester requester, NewRuns newRuns, Runs runs, RunControls controls) {
        this.requester = requester;
        this.newRuns = newRuns;
        this.runs = runs;
        this.controls = controls;
    }

    @POST
    @Produces({MediaType.APPLICATION_JSON, MediaType.SERVER_SENT_EVENTS})
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Start a run, and wait for it, stream its events or leave it in the background")
    @APIResponse(
            responseCode = "200",
            description = "The run, once it has ended or awaits approval; with `stream`, its events.",
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = Run.class)),
                @Content(mediaType = MediaType.SERVER_SENT_EVENTS, schema = @Schema(type = SchemaType.OBJECT))
            })
    @APIResponse(
            responseCode = "202",
            description = "With `background`: the run as stored.",
            content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(implementation = Run.class)))
    public Uni<Response> startRun(@RestHeader("Idempotency-Key") @Nullable String key, RunRequest request) {
        boolean stream = Boolean.TRUE.equals(request.stream());
        boolean background = Boolean.TRUE.equals(request.background());
        if (stream && background) {
            throw Refusal.invalid(
                    "background",
                    "stream and background are both true. Choose one: a streamed run also goes on if you disconnect.");
        }
        return newRuns.of(requester.origin(key), request).chain(run -> start(run, stream, background));
    }

    private Uni<Response> start(NewRun run, boolean stream, boolean background) {
        if (stream) {
            return runs.startAndStream(run).map(RunsResource::stream);
        }
        return background
                ? runs.startInBackground(run)
                        .map(started -> Response.accepted(started)
                                .type(MediaType.APPLICATION_JSON_TYPE)
                                .header("Location", "/v1/runs/" + started.id())
                                .build())
                : runs.startAndWait(run)
                        .map(ended -> Response.ok(ended, MediaType.APPLICATION_JSON_TYPE)
                                .build());
    }

    @GET
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "List runs, newest first, without the child runs of agents called as tools")
    public Uni<Page<RunSummary>> listRuns(
            @RestQuery @Nullable String agent,
            @RestQuery @Nullable String status,
            @RestQuery("conversation_id") @Nullable String conversationId,
            @BeanParam Paging paging) {
        return runs.list(
                requester.caller(), agent, status == null ? null : status(status), conversationId, paging.slice());
    }

    @GET
    @Path("{id}")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Read a run")
    public Uni<Run> getRun(String id) {
        return runs.get(requester.caller(), id);
    }

    @GET
    @Path("{id}/events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Stream a run's events, from the first or from after Last-Event-ID")
    @APIResponse(
            responseCode = "200",
            description = "Events with JSON data, up to `run.finished`.",
            content = @Content(mediaType = MediaType.SERVER_SENT_EVENTS, schema = @Schema(type = SchemaType.OBJECT)))
    public Uni<Response> streamRun(String id, @RestHeader("Last-Event-ID") @Nullable String lastEventId) {
        return runs.events(requester.caller(), id, eventNumber(lastEventId)).map(RunsResource::stream);
    }

    @POST
    @Path("{id}/cancel")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Cancel a run, its open calls and its child runs")
    public Uni<Run> cancelRun(String id) {
        return controls.cancel(requester.caller(), id);
    }

    @POST
    @Path("{id}/approvals/{tool_call_id}")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Approve, edit or deny a call that awaits approval")
    public Uni<Run> decideCall(String id, @RestPath("tool_call_id") String callId, ApprovalRequest request) {
        return controls.decide(requester.caller(), id, callId, request);
    }

    private static Response stream(Multi<RunEvent> events) {
        return new EventStream(events.map(event -> new EventStream.Frame(event.id(), event.type(), event.data())))
                .response();
    }

    private static RunStatus status(String label) {
        List<String> labels =
                Arrays.stream(RunStatus.values()).map(RunStatus::label).toList();
        if (!labels.contains(label)) {
            throw Refusal.invalid("status", "status is %s; give one of %s.".formatted(Refusal.quote(label), labels));
        }
        return RunStatus.valueOf(label.toUpperCase(Locale.ROOT));
    }

    private static int eventNumber(@Nullable String lastEventId) {
        try {
            return lastEventId == null || lastEventId.isEmpty() ? 0 : Integer.parseInt(lastEventId);
        } catch (NumberFormatException e) {
            throw Refusal.invalid(
                    "Last-Event-ID",
                    "Last-Event-ID is %s; send the id of the last event that you received."
                            .formatted(Refusal.quote(String.valueOf(lastEventId))));
        }
    }
}
