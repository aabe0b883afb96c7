package dev.toolbus.agent.access;

import org.jspecify.annotations.Nullable;

/** A team as an admin writes it. */
public record TeamDefinition(@Nullable Limits limits) {}
