/**
 * Makes the loop durable: decide, store, and only then act. It does no I/O but through its ports, so the simulation in
 * its tests runs it as it is. Start at {@code RunActor}.
 */
package dev.toolbus.agent.engine;
