package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.model.ModelDefinition;
import dev.toolbus.agent.model.ModelView;
import dev.toolbus.agent.model.Models;
import dev.toolbus.agent.paging.Page;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;

@Path("/v1/models")
@Tag(name = "Models")
@NonBlocking
public class ModelsResource {
    private final Requester requester;
    private final Models models;

    ModelsResource(Requester requester, Models models) {
        this.requester = requester;
        this.models = models;
    }

    @GET
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "List the models; only the admin sees their addresses and settings")
    public Page<ModelView> listModels(@BeanParam Paging paging) {
        return models.list(requester.caller(), paging.slice());
    }

    @GET
    @Path("{name}")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Read a model")
    public ModelView getModel(String name) {
        return models.get(requester.caller(), name);
    }

    @PUT
    @Path("{name}")
    @Allowed(Role.ADMIN)
    @Operation(summary = "Create or replace a model: any endpoint that speaks OpenAI's Chat Completions")
    public Uni<RestResponse<ModelView>> putModel(String name, ModelDefinition definition) {
        return models.put(requester.caller(), name, definition).map(Replies::saved);
    }

    @DELETE
    @Path("{name}")
    @Allowed(Role.ADMIN)
    @Operation(summary = "Delete a model")
    public Uni<Void> deleteModel(String name) {
        return models.delete(requester.caller(), name);
    }
}
