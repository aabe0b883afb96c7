/** Ranks tools against a few words, in memory. Start at {@code ToolIndex}. */
package dev.toolbus.agent.registry.search;
