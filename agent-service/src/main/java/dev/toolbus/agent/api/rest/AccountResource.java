package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.AuditLog;
import dev.toolbus.agent.access.Caller;
import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.usage.UsageReports;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/v1")
@Tag(name = "Teams")
@NonBlocking
public class AccountResource {
    private final Requester requester;
    private final UsageReports usage;
    private final AuditLog audit;

    AccountResource(Requester requester, UsageReports usage, AuditLog audit) {
        this.requester = requester;
        this.usage = usage;
        this.audit = audit;
    }

    @GET
    @Path("me")
    @Allowed({Role.OWNER, Role.RUNNER, Role.WORKER})
    @Operation(summary = "Read the team and role of your token")
    public Caller getCaller() {
        return requester.caller();
    }

    @GET
    @Path("usage")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "List usage by team, agent and tool, over the last 30 UTC days unless told")
    public Uni<Page<UsageReports.UsageLine>> listUsage(
            @RestQuery @Nullable String team,
            @RestQuery @Schema(format = "date") @Nullable String from,
            @RestQuery @Schema(format = "date") @Nullable String to,
            @BeanParam Paging paging) {
        return usage.list(requester.caller(), team, from, to, paging.slice());
    }

    @GET
    @Path("audit")
    @Allowed(Role.OWNER)
    @Operation(summary = "List who changed what, newest first")
    public Uni<Page<AuditLog.AuditEntry>> listAudit(@RestQuery @Nullable String team, @BeanParam Paging paging) {
        return audit.list(requester.caller(), team, paging.slice());
    }
}
