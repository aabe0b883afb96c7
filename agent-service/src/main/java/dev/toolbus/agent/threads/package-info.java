/** The engine's event loop, and the ways to move work between threads. */
package dev.toolbus.agent.threads;
