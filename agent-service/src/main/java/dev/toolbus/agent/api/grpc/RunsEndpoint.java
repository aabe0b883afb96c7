package dev.toolbus.agent.api.grpc;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.runs.NewRun;
import dev.toolbus.agent.runs.NewRuns;
import dev.toolbus.agent.runs.Origin;
import dev.toolbus.agent.runs.RunControls;
import dev.toolbus.agent.runs.RunRequest;
import dev.toolbus.agent.runs.Runs;
import dev.toolbus.protocol.grpc.EventsRequest;
import dev.toolbus.protocol.grpc.MutinyRunsGrpc;
import dev.toolbus.protocol.grpc.Run;
import dev.toolbus.protocol.grpc.RunEvent;
import dev.toolbus.protocol.grpc.RunReference;
import dev.toolbus.protocol.grpc.StartRunRequest;
import io.quarkus.grpc.GrpcService;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import org.jspecify.annotations.Nullable;

@GrpcService
public class RunsEndpoint extends MutinyRunsGrpc.RunsImplBase {
    private final GrpcCalls calls;
    private final NewRuns newRuns;
    private final Runs runs;
    private final RunControls controls;

    RunsEndpoint(GrpcCalls calls, NewRuns newRuns, Runs runs, RunControls controls) {
        this.calls = calls;
        this.newRuns = newRuns;
        this.runs = runs;
        this.controls = controls;
    }

    @Override
    public Uni<Run> start(StartRunRequest request) {
        String trace = CallHeaders.traceParent();
        return calls.unary(GrpcCalls.RUNNERS, caller -> {
                    NewRun run = newRun(caller, trace, request);
                    return request.getBackground() ? runs.startInBackground(run) : runs.startAndWait(run);
                })
                .map(RunsEndpoint::run);
    }

    @Override
    public Multi<RunEvent> stream(StartRunRequest request) {
        String trace = CallHeaders.traceParent();
        return calls.stream(GrpcCalls.RUNNERS, caller -> runs.startAndStream(newRun(caller, trace, request)))
                .map(RunsEndpoint::event);
    }

    @Override
    public Uni<Run> get(RunReference request) {
        return calls.unary(GrpcCalls.RUNNERS, caller -> runs.get(caller, request.getId()))
                .map(RunsEndpoint::run);
    }

    @Override
    public Multi<RunEvent> events(EventsRequest request) {
        return calls.stream(GrpcCalls.RUNNERS, caller -> runs.events(caller, request.getId(), request.getLastEventId()))
                .map(RunsEndpoint::event);
    }

    @Override
    public Uni<Run> cancel(RunReference request) {
        return calls.unary(GrpcCalls.RUNNERS, caller -> controls.cancel(caller, request.getId()))
                .map(RunsEndpoint::run);
    }

    private NewRun newRun(Caller caller, @Nullable String trace, StartRunRequest request) {
        return newRuns.of(
                new Origin(caller, Messages.optional(request.getIdempotencyKey()), trace),
                new RunRequest(
                        request.getAgent(),
                        request.getInput(),
                        Messages.optional(request.getConversationId()),
                        Messages.optional(request.getUser()),
                        Messages.object("state_json", request.getStateJson()),
                        request.getToolChoice().isEmpty() ? null : TextNode.valueOf(request.getToolChoice()),
                        null,
                        null));
    }

    private static Run run(Object run) {
        return Messages.fill(Run.newBuilder(), run).build();
    }

    private static RunEvent event(Object event) {
        return Messages.fill(RunEvent.newBuilder(), event).build();
    }
}
