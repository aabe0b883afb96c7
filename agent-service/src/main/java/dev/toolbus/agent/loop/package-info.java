/**
 * The agent as a pure function: {@code Loop.decide(state, event)} gives journal entries and commands, and a run's
 * state is its entries folded together. There is no I/O, clock or randomness here; start reading at {@code Loop}.
 */
package dev.toolbus.agent.loop;
