package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.runs.Claims;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/v1/claims")
@Tag(name = "Workers")
@NonBlocking
public class ClaimsResource {
    public record ClaimAnswer(boolean granted) {}

    private final Claims claims;

    ClaimsResource(Claims claims) {
        this.claims = claims;
    }

    @POST
    @Allowed({Role.OWNER, Role.WORKER})
    @Operation(summary = "Ask for the one permission to run an unsafe call")
    public Uni<ClaimAnswer> claimCall(Claims.Claim claim) {
        return claims.claim(claim).map(ClaimAnswer::new);
    }
}
