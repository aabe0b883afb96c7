/** Bounds what a replica holds, in bytes, and shares it out so that no team can take it all. */
package dev.toolbus.agent.engine.memory;
