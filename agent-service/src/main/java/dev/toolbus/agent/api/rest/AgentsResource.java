package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.agents.AgentDefinition;
import dev.toolbus.agent.agents.Agents;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.paging.Slice;
import dev.toolbus.agent.threads.Contexts;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/v1/agents")
@Tag(name = "Agents", description = "The admin adds `?team=` to act on another team's agents.")
@NonBlocking
public class AgentsResource {
    private final Requester requester;
    private final Agents agents;

    AgentsResource(Requester requester, Agents agents) {
        this.requester = requester;
        this.agents = agents;
    }

    @GET
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "List your team's agents and the shared ones")
    public Uni<Page<AgentDefinition>> listAgents(@RestQuery @Nullable String team, @BeanParam Paging paging) {
        Caller caller = requester.caller();
        Slice slice = paging.slice();
        return Contexts.offload(() -> agents.list(caller, team, slice));
    }

    @GET
    @Path("{name}")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Read an agent")
    public Uni<AgentDefinition> getAgent(String name, @RestQuery @Nullable String team) {
        Caller caller = requester.caller();
        return Contexts.offload(() -> agents.get(caller, team, name));
    }

    @PUT
    @Path("{name}")
    @Allowed(Role.OWNER)
    @Operation(summary = "Create or replace an agent; runs that have begun keep the old definition")
    public Uni<RestResponse<AgentDefinition>> putAgent(
            String name, @RestQuery @Nullable String team, AgentDefinition definition) {
        return agents.put(requester.caller(), team, name, definition).map(Replies::saved);
    }

    @DELETE
    @Path("{name}")
    @Allowed(Role.OWNER)
    @Operation(summary = "Delete an agent that no other agent calls")
    public Uni<Void> deleteAgent(String name, @RestQuery @Nullable String team) {
        return agents.delete(requester.caller(), team, name);
    }
}
