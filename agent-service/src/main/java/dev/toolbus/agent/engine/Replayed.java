package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.state.RunState;

/** A run as of a version of its journal. {@code planBytes} is what its plan takes if that was read from storage too. */
public record Replayed(RunState state, int version, long planBytes) {}
