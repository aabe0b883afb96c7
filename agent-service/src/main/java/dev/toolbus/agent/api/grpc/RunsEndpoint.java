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
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

@GrpcService
public class RunsEndpoint extends MutinyRunsGrpc.RunsImplBase {
    private final GrpcCalls calls;
    private final NewRuns newRuns;
    private final WholeViews views;
    private final Runs runs;
    private final RunControls controls;

    RunsEndpoint(GrpcCalls calls, NewRuns newRuns, WholeViews views, Runs runs, RunControls controls) {
        this.calls = calls;
        this.newRuns = newRuns;
        this.views = views;
        this.runs = runs;
        this.controls = controls;
    }

    @Override
    public Uni<Run> start(StartRunRequest request) {
        String trace = CallHeaders.traceParent();
        return run(caller -> newRun(caller, trace, request)
                .chain(run -> request.getBackground() ? runs.startInBackground(run) : runs.startAndWait(run)));
    }

    @Override
    public Multi<RunEvent> stream(StartRunRequest request) {
        String trace = CallHeaders.traceParent();
        return events(caller -> newRun(caller, trace, request).chain(runs::startAndStream));
    }

    @Override
    public Uni<Run> get(RunReference request) {
        return run(caller -> runs.get(caller, request.getId()));
    }

    @Override
    public Multi<RunEvent> events(EventsRequest request) {
        return events(caller -> runs.events(caller, request.getId(), request.getLastEventId()));
    }

    private <V> Multi<RunEvent> events(Function<Caller, Uni<Multi<V>>> method) {
        BooleanSupplier ready = CallHeaders.readiness();
        return calls.stream(
                GrpcCalls.RUNNERS,
                caller -> method.apply(caller)
                        .map(events -> views.paced(
                                caller.team(),
                                events,
                                ready,
                                json -> Messages.fill(RunEvent.newBuilder(), json)
                                        .build())));
    }

    @Override
    public Uni<Run> cancel(RunReference request) {
        return run(caller -> controls.cancel(caller, request.getId()));
    }

    private <V> Uni<Run> run(Function<Caller, Uni<V>> method) {
        return calls.unary(
                GrpcCalls.RUNNERS,
                caller -> method.apply(caller)
                        .chain(run -> views.one(
                                caller.team(),
                                run,
                                json -> Messages.fill(Run.newBuilder(), json).build())));
    }

    private Uni<NewRun> newRun(Caller caller, @Nullable String trace, StartRunRequest request) {
        return newRuns.of(
                new Origin(caller, Messages.optional(request.getIdempotencyKey()), trace),
                new RunRequest(
                        request.getAgent(),
                        request.getInput(),
                        Messages.optional(request.getConversationId()),
                        Messages.optional(request.getUser()),
                        Messages.object("state_json", request.getStateJson()),
                        request.getToolChoice().isEmpty() ? null : TextNode.valueOf(request.getToolChoice()),
                        request.getOutputSchemaJson().isEmpty()
                                ? null
                                : Messages.object("output_schema_json", request.getOutputSchemaJson()),
                        request.getMetadataMap(),
                        null,
                        null));
    }
}
