package dev.toolbus.agent.engine.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.ContextWindow;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step's question to a model.
 *
 * @param model the name that an admin gave it
 * @param messages the whole conversation; the client leaves out what does not fit the model's context
 * @param outputSchema the messages already ask for it, so a protocol may leave it out
 */
public record ModelRequest(
        String model,
        List<Message> messages,
        List<BoundTool> tools,
        ToolChoice toolChoice,
        ObjectNode parameters,
        @Nullable ObjectNode outputSchema,
        ContextWindow.Position position) {

    public ModelRequest withMessages(List<Message> others) {
        return new ModelRequest(model, others, tools, toolChoice, parameters, outputSchema, position);
    }

    public ModelRequest withParameters(ObjectNode others) {
        return new ModelRequest(model, messages, tools, toolChoice, others, outputSchema, position);
    }
}
