package dev.toolbus.agent.store;

/** The outcome of creating or replacing something. */
public record Saved<T>(T value, boolean created) {}
