package dev.toolbus.agent.api.grpc;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.registry.ServiceDefinition;
import dev.toolbus.agent.registry.Services;
import dev.toolbus.agent.runs.Claims;
import dev.toolbus.agent.validation.StrictJson;
import dev.toolbus.protocol.grpc.ClaimReply;
import dev.toolbus.protocol.grpc.ClaimRequest;
import dev.toolbus.protocol.grpc.HeartbeatReply;
import dev.toolbus.protocol.grpc.HeartbeatRequest;
import dev.toolbus.protocol.grpc.MutinyWorkersGrpc;
import dev.toolbus.protocol.grpc.RegisterReply;
import dev.toolbus.protocol.grpc.RegisterRequest;
import io.quarkus.grpc.GrpcService;
import io.smallrye.mutiny.Uni;
import java.util.List;

@GrpcService
public class WorkersEndpoint extends MutinyWorkersGrpc.WorkersImplBase {
    private static final HeartbeatReply NEXT_BEAT = HeartbeatReply.newBuilder()
            .setIntervalMs((int) Services.HEARTBEAT.toMillis())
            .build();

    private final GrpcCalls calls;
    private final Services services;
    private final Claims claims;

    WorkersEndpoint(GrpcCalls calls, Services services, Claims claims) {
        this.claims = claims;
        this.calls = calls;
        this.services = services;
    }

    @Override
    public Uni<RegisterReply> register(RegisterRequest request) {
        return calls.unary(
                List.of(Role.OWNER, Role.WORKER),
                caller -> services.register(
                                caller,
                                request.getService(),
                                request.getInstanceId(),
                                StrictJson.read(request.getDefinitionJson(), ServiceDefinition.class),
                                request.getForce())
                        .map(done -> RegisterReply.newBuilder()
                                .setTopic(done.topic())
                                .putAllVersions(done.versions())
                                .setRelease(done.release())
                                .build()));
    }

    @Override
    public Uni<HeartbeatReply> heartbeat(HeartbeatRequest request) {
        String service = request.getService();
        return calls.serving(caller -> request.getLeaving()
                        ? services.leave(caller, service, request.getInstanceId())
                        : services.heartbeat(caller, service, request.getInstanceId(), request.getRelease()))
                .replaceWith(NEXT_BEAT);
    }

    @Override
    public Uni<ClaimReply> claim(ClaimRequest request) {
        Claims.Claim claim = new Claims.Claim(
                request.getRunId(), request.getToolCallId(), request.getReplyToken(), request.getClaimId());
        return calls.serving(caller -> claims.claim(claim))
                .map(granted -> ClaimReply.newBuilder().setGranted(granted).build());
    }
}
