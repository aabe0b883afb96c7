/**
 * Takes a tool's result to its run: straight in, by way of a payload if it is large, or kept until the run can take it.
 */
package dev.toolbus.agent.engine.results;
