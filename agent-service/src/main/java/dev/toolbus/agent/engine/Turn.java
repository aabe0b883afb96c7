package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.journal.Message;
import java.util.List;

/** What was said in one run of a conversation. */
public record Turn(int number, List<Message> messages) {}
