/** Starts, reads and controls runs and conversations for every front door. */
package dev.toolbus.agent.runs;
