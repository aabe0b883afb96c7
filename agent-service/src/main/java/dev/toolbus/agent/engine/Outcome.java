package dev.toolbus.agent.engine;

import dev.toolbus.agent.loop.Decision.Verdict;
import dev.toolbus.agent.loop.state.RunState;

/** What the loop made of an event, and the run afterwards. Both are stored by the time anyone sees this. */
public record Outcome(Verdict verdict, RunState state) {}
