package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.registry.ServiceDefinition;
import dev.toolbus.agent.registry.Services;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;

/** The REST twins of gRPC's {@code Workers.Register} and {@code Workers.Heartbeat}. */
@Path("/v1")
@Tag(name = "Workers")
public class InstancesResource {
    public record RegisterRequest(String instanceId, ServiceDefinition definition, boolean force) {}

    public record RegisterReply(String topic, Map<String, Integer> versions, int release) {}

    public record HeartbeatRequest(Integer release) {}

    public record HeartbeatReply(long intervalMs) {}

    private final Requester requester;
    private final Services services;

    InstancesResource(Requester requester, Services services) {
        this.requester = requester;
        this.services = services;
    }

    @POST
    @Path("services/{service}/instances")
    @Allowed({Role.OWNER, Role.WORKER})
    @Operation(summary = "Register a running instance with the definition that it serves")
    public Uni<RegisterReply> registerInstance(String service, RegisterRequest request) {
        return services.register(
                        requester.caller(), service, request.instanceId(), request.definition(), request.force())
                .map(done -> new RegisterReply(done.topic(), done.versions(), done.release()));
    }

    @PUT
    @Path("services/{service}/instances/{instance_id}")
    @Allowed({Role.OWNER, Role.WORKER})
    @Operation(summary = "Say that an instance is alive; on a 404, register again")
    public Uni<HeartbeatReply> heartbeat(
            String service, @RestPath("instance_id") String instance, HeartbeatRequest request) {
        return services.heartbeat(requester.caller(), service, instance, request.release())
                .replaceWith(new HeartbeatReply(Services.HEARTBEAT.toMillis()));
    }

    @DELETE
    @Path("services/{service}/instances/{instance_id}")
    @Allowed({Role.OWNER, Role.WORKER})
    @Operation(summary = "Say that an instance is stopping")
    public Uni<Void> leave(String service, @RestPath("instance_id") String instance) {
        return services.leave(requester.caller(), service, instance);
    }
}
