package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.registry.Catalog;
import dev.toolbus.agent.registry.Registration;
import dev.toolbus.agent.registry.Release;
import dev.toolbus.agent.registry.ServiceDefinition;
import dev.toolbus.agent.registry.Services;
import dev.toolbus.agent.registry.ToolFinder;
import dev.toolbus.agent.registry.ToolListing;
import dev.toolbus.agent.validation.Refusal;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/v1")
@Tag(name = "Services and tools")
@NonBlocking
public class ServicesResource {
    private final Requester requester;
    private final Services services;
    private final Catalog catalog;
    private final ToolFinder tools;

    ServicesResource(Requester requester, Services services, Catalog catalog, ToolFinder tools) {
        this.requester = requester;
        this.services = services;
        this.catalog = catalog;
        this.tools = tools;
    }

    @GET
    @Path("services")
    @Allowed({Role.OWNER, Role.RUNNER, Role.WORKER})
    @Operation(summary = "List your team's services and those shared with it")
    public Page<Catalog.ServiceView> listServices(@BeanParam Paging paging) {
        return catalog.list(requester.caller(), paging.slice());
    }

    @GET
    @Path("services/{service}")
    @Allowed({Role.OWNER, Role.RUNNER, Role.WORKER})
    @Operation(summary = "Read a service's current release and liveness")
    public Catalog.ServiceView getService(String service) {
        return catalog.get(requester.caller(), service);
    }

    @PUT
    @Path("services/{service}")
    @Allowed({Role.OWNER, Role.WORKER})
    @Operation(summary = "Release a definition of a service; a breaking change is a 409")
    public Uni<RestResponse<Registration>> putService(
            String service,
            @RestQuery
                    @Parameter(description = "Release a breaking change.", schema = @Schema(type = SchemaType.BOOLEAN))
                    @Nullable
                    String force,
            @RestQuery("dry_run")
                    @Parameter(description = "Only check it.", schema = @Schema(type = SchemaType.BOOLEAN))
                    @Nullable
                    String dryRun,
            ServiceDefinition definition) {
        boolean forced = flag("force", force);
        return flag("dry_run", dryRun)
                ? services.dryRun(requester.caller(), service, definition, forced)
                        .map(RestResponse::ok)
                : services.put(requester.caller(), service, definition, forced).map(Replies::saved);
    }

    @DELETE
    @Path("services/{service}")
    @Allowed(Role.OWNER)
    @Operation(summary = "Delete a service that no agent uses, with its topic and history")
    public Uni<Void> deleteService(String service) {
        return services.delete(requester.caller(), service);
    }

    @GET
    @Path("services/{service}/releases")
    @Allowed({Role.OWNER, Role.RUNNER, Role.WORKER})
    @Operation(summary = "List a service's releases with each tool's version, newest first")
    public Uni<Page<Release>> listReleases(String service, @BeanParam Paging paging) {
        return catalog.releases(requester.caller(), service, paging.slice());
    }

    @GET
    @Path("services/{service}/tools/{name}")
    @Allowed({Role.OWNER, Role.RUNNER, Role.WORKER})
    @Operation(summary = "Read a tool")
    public Uni<ToolListing> getTool(String service, String name) {
        return tools.get(requester.caller(), service, name);
    }

    @GET
    @Path("tools")
    @Allowed({Role.OWNER, Role.RUNNER, Role.WORKER})
    @Operation(summary = "List the tools that you may see, or search them")
    public Uni<Page<ToolListing>> listTools(
            @RestQuery @Parameter(description = "What the tool should do. The best match comes first.") @Nullable
                    String q,
            @BeanParam Paging paging) {
        return tools.find(requester.caller(), q, paging.slice());
    }

    /** Jakarta REST would read {@code dry_run=1} as false, and carry out what was meant as a trial. */
    private static boolean flag(String name, @Nullable String value) {
        if (value != null && !value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw Refusal.invalid(name, "%s is %s; give true or false.".formatted(name, Refusal.quote(value)));
        }
        return Boolean.parseBoolean(value);
    }
}
