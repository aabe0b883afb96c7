/** The clients that wait on a run, and the pieces of a reply that is still arriving. */
package dev.toolbus.agent.engine.live;
