package dev.toolbus.agent.engine.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolbus.agent.loop.journal.BoundTool;
import dev.toolbus.agent.loop.journal.Message;
import dev.toolbus.agent.loop.journal.ToolChoice;
import java.util.List;

/**
 * One step's question to a model.
 *
 * @param model the name that an admin gave it
 * @param messages the whole conversation; the client leaves out what does not fit the model's context
 */
public record ModelRequest(
        String model, List<Message> messages, List<BoundTool> tools, ToolChoice toolChoice, ObjectNode parameters) {}
