/**
 * Real engines over an in-memory store and bus, on one thread and a virtual clock, with every choice drawn from a seed.
 * Start at {@code Simulation}; {@code Audit} has the guarantees.
 */
package dev.toolbus.agent.engine.simulation;
