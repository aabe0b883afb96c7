package dev.toolbus.agent.api.rest;

import dev.toolbus.agent.access.Role;
import dev.toolbus.agent.paging.Page;
import dev.toolbus.agent.runs.Conversations;
import dev.toolbus.agent.runs.Conversations.Conversation;
import dev.toolbus.agent.runs.Conversations.ConversationSummary;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/v1/conversations")
@Tag(name = "Runs")
@NonBlocking
public class ConversationsResource {
    private final Requester requester;
    private final Conversations conversations;

    ConversationsResource(Requester requester, Conversations conversations) {
        this.requester = requester;
        this.conversations = conversations;
    }

    @GET
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "List conversations, newest first")
    public Uni<Page<ConversationSummary>> listConversations(@BeanParam Paging paging) {
        return conversations.list(requester.caller(), paging.slice());
    }

    @GET
    @Path("{id}")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(
            summary = "Read a conversation's messages, in Chat Completions form",
            description =
                    "With `limit` or `cursor` it comes in pages, oldest first, and `limit` counts turns. With neither it comes whole.")
    public Uni<Conversation> getConversation(String id, @BeanParam Paging paging) {
        return conversations.get(
                requester.caller(), id, paging.limit == null && paging.cursor == null ? null : paging.slice());
    }

    @DELETE
    @Path("{id}")
    @Allowed({Role.OWNER, Role.RUNNER})
    @Operation(summary = "Delete a conversation with its runs and their child runs")
    public Uni<Void> deleteConversation(String id) {
        return conversations.delete(requester.caller(), id);
    }
}
