package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.access.Team;
import dev.toolbus.agent.access.TeamDefinition;
import dev.toolbus.agent.access.Teams;
import dev.toolbus.agent.access.Token;
import dev.toolbus.agent.access.Tokens;
import dev.toolbus.agent.paging.Page;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/v1/teams")
@Tag(name = "Teams")
@NonBlocking
public class TeamsResource {

    public record TokenRequest(Role role, @Nullable String description) {}

    private final Requester requester;
    private final Teams teams;
    private final Tokens tokens;

    TeamsResource(Requester requester, Teams teams, Tokens tokens) {
        this.requester = requester;
        this.teams = teams;
        this.tokens = tokens;
    }

    @GET
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "List the teams that you may see")
    public Page<Team> listTeams(@BeanParam Paging paging) {
        return teams.list(requester.caller(), paging.slice());
    }

    @GET
    @Path("{team}")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Read a team and its limits")
    public Team getTeam(String team) {
        return teams.get(requester.caller(), team);
    }

    @PUT
    @Path("{team}")
    @Allowed(Role.ADMIN)
    @Operation(summary = "Create a team or replace its limits")
    public Uni<RestResponse<Team>> putTeam(String team, TeamDefinition definition) {
        return teams.put(requester.caller(), team, definition).map(Replies::saved);
    }

    @DELETE
    @Path("{team}")
    @Allowed(Role.ADMIN)
    @Operation(summary = "Delete a team that owns no services or agents, and its tokens")
    public Uni<Void> deleteTeam(String team) {
        return teams.delete(requester.caller(), team);
    }

    @POST
    @Path("{team}/tokens")
    @ResponseStatus(201)
    @APIResponseSchema(value = Token.class, responseCode = "201", responseDescription = "Created")
    @Allowed(Role.OWNER)
    @Operation(summary = "Create a token, whose secret is shown only in this reply")
    public Uni<Token> createToken(String team, TokenRequest request) {
        return tokens.create(requester.caller(), team, request.role(), request.description());
    }

    @GET
    @Path("{team}/tokens")
    @Allowed(Role.OWNER)
    @Operation(summary = "List a team's tokens, without their secrets")
    public Page<Token> listTokens(String team, @BeanParam Paging paging) {
        return tokens.list(requester.caller(), team, paging.slice());
    }

    @DELETE
    @Path("{team}/tokens/{id}")
    @Allowed(Role.OWNER)
    @Operation(summary = "Revoke a token")
    public Uni<Void> revokeToken(String team, String id) {
        return tokens.revoke(requester.caller(), team, id);
    }
}
