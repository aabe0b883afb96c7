/**
 * Puts a process together: the engine's ports that span several subjects, start and stop, seeding, and native build
 * steps.
 */
package dev.toolbus.agent.boot;
