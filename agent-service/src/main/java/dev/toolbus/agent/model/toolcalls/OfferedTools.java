package dev.toolbus.agent.model.toolcalls;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.engine.commands.ModelRequest;
import dev.toolbus.agent.loop.Reply.ProposedCall;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import dev.toolbus.agent.schema.ParameterAliases;
import dev.toolbus.protocol.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tools of one request, against which the model's calls are read. */
public final class OfferedTools {
    private final ModelRequest request;

    public OfferedTools(ModelRequest request) {
        this.request = request;
    }

    OfferedTools forbidden() {
        return new OfferedTools(new ModelRequest(
                request.model(),
                request.messages(),
                request.tools(),
                ToolChoice.NONE,
                request.parameters(),
                request.outputSchema(),
                request.position()));
    }

    boolean mayCall() {
        return !request.tools().isEmpty() && request.toolChoice().mode() != ToolChoice.Mode.NONE;
    }

    public boolean offers(String writtenName) {
        return ToolNames.resolve(writtenName, request.tools()) != null;
    }

    /** The user's messages and the tools' results. Markup that the model copied from them is not its own call. */
    List<String> foreignTexts() {
        List<String> texts = new ArrayList<>();
        for (Message message : request.messages()) {
            if (message instanceof Message.User user) {
                texts.add(user.text());
            } else if (message instanceof Message.ToolResult result) {
                texts.add(result.text());
            }
        }
        return texts;
    }

    /** Whether the instructions or a user spoke of this tag, which is then wanted in the answer. */
    boolean asksFor(String tag) {
        return request.messages().stream()
                .anyMatch(message ->
                        (message instanceof Message.User user && user.text().contains(tag))
                                || (message instanceof Message.Instructions system
                                        && system.text().contains(tag)));
    }

    public boolean takesNothing(String writtenName) {
        BoundTool tool = ToolNames.resolve(writtenName, request.tools());
        return tool != null && tool.offeredParameters().path("properties").isEmpty();
    }

    public String nameOf(String writtenName) {
        BoundTool tool = ToolNames.resolve(writtenName, request.tools());
        return tool == null ? ToolNames.clean(writtenName) : tool.alias();
    }

    public ProposedCall propose(String id, String writtenName, JsonNode writtenArguments, @Nullable ObjectNode echo) {
        ObjectNode arguments;
        try {
            arguments = ArgumentText.toObject(writtenArguments);
        } catch (Unreadable e) {
            return unreadable(id, writtenName, e.reason(), echo);
        }
        BoundTool tool = ToolNames.resolve(writtenName, request.tools());
        // Ollama, for one, ignores tool_choice.
        String problem = request.toolChoice().mode() == ToolChoice.Mode.NONE
                ? "No tool may be called now. Answer in text."
                : null;
        return tool == null
                ? new ProposedCall(id, ToolNames.clean(writtenName), arguments, problem, echo)
                : new ProposedCall(id, tool.alias(), mended(arguments, tool), problem, echo);
    }

    /** By the full schema: the offered one has lost some of its types and choices. */
    private static ObjectNode mended(ObjectNode arguments, BoundTool tool) {
        Shape full = new Shape(List.of(tool.parameters()), tool.parameters());
        ObjectNode named = ParameterAliases.restore(
                arguments,
                tool.offeredParameters(),
                name -> !full.property(name).isEmpty());
        return ArgumentCoercion.mend(named, tool.parameters());
    }

    public ProposedCall unreadable(String id, String writtenName, String reason, @Nullable ObjectNode echo) {
        String problem = "The call could not be read: " + reason + ". Make it again, whole and in valid JSON.";
        return new ProposedCall(id, nameOf(writtenName), Json.object(), problem, echo);
    }
}
