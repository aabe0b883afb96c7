package dev.toolbus.agent.support;

/** The outcome of creating or replacing something. */
public record Saved<T>(T value, boolean created) {}
