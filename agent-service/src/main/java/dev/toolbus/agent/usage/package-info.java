/** Counts what teams spend, and holds them to their quotas. */
package dev.toolbus.agent.usage;
