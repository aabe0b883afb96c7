package dev.toolbus.agent.model;

import dev.toolbus.agent.loop.Reply;

/** What one request to a model came to. */
public sealed interface Reading permits Reading.Understood, Fault {
    /** Unless the provider {@code reportedUsage}, the reply's counts of tokens are 0. */
    record Understood(Reply reply, boolean reportedUsage) implements Reading {}
}
