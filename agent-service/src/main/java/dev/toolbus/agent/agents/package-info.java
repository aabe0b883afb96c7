/**
 * The agents that teams save, and their resolution against the registry into plans. Start at {@code Agents} and
 * {@code Plans}.
 */
package dev.toolbus.agent.agents;
