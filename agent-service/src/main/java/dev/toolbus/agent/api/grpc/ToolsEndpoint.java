package dev.toolbus.agent.api.grpc;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.registry.ToolFinder;
import dev.toolbus.agent.runs.NewRuns;
import dev.toolbus.agent.runs.Origin;
import dev.toolbus.agent.runs.Runs;
import dev.toolbus.protocol.grpc.CallToolRequest;
import dev.toolbus.protocol.grpc.ListToolsReply;
import dev.toolbus.protocol.grpc.ListToolsRequest;
import dev.toolbus.protocol.grpc.MutinyToolsGrpc;
import dev.toolbus.protocol.grpc.ToolCall;
import io.quarkus.grpc.GrpcService;
import io.smallrye.mutiny.Uni;
import java.util.List;

@GrpcService
public class ToolsEndpoint extends MutinyToolsGrpc.ToolsImplBase {
    private final GrpcCalls calls;
    private final ToolFinder tools;
    private final NewRuns newRuns;
    private final Runs runs;

    ToolsEndpoint(GrpcCalls calls, ToolFinder tools, NewRuns newRuns, Runs runs) {
        this.calls = calls;
        this.tools = tools;
        this.newRuns = newRuns;
        this.runs = runs;
    }

    @Override
    public Uni<ListToolsReply> list(ListToolsRequest request) {
        int limit = request.getLimit() == 0 ? Slice.DEFAULT_LIMIT : request.getLimit();
        return calls.unary(
                        List.of(Role.OWNER, Role.RUNNER, Role.WORKER),
                        caller -> tools.find(
                                caller, request.getQ(), new Slice(limit, Messages.optional(request.getCursor()))))
                .map(page -> Messages.fill(ListToolsReply.newBuilder(), page).build());
    }

    @Override
    public Uni<ToolCall> call(CallToolRequest request) {
        String trace = CallHeaders.traceParent();
        return calls.unary(
                        GrpcCalls.RUNNERS,
                        caller -> runs.call(newRuns.directCall(
                                new Origin(caller, Messages.optional(request.getIdempotencyKey()), trace),
                                request.getService(),
                                request.getName(),
                                Messages.object("arguments_json", request.getArgumentsJson()),
                                Messages.optional(request.getUser()))))
                .map(call -> Messages.fill(ToolCall.newBuilder(), call).build());
    }
}
