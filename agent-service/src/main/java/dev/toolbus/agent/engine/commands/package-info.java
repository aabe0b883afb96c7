/** Carries out the loop's commands. Each class is given a state and an {@code Inbox}, never the run's actor. */
package dev.toolbus.agent.engine.commands;
