package dev.toolbus.agent.model;

import dev.toolbus.agent.loop.Reply;

/** What one request to a model came to. */
public sealed interface Reading permits Reading.Understood, Fault {
    record Understood(Reply reply) implements Reading {}
}
