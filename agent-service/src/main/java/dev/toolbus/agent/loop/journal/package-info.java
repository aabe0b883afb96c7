/** The stored format of runs and its version, and nothing else. Add to it; never rename. */
package dev.toolbus.agent.loop.journal;
