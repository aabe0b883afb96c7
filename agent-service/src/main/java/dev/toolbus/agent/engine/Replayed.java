package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.state.RunState;

/** A run as of a version of its journal. */
public record Replayed(RunState state, int version) {}
